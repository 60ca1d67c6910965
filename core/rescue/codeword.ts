/** The ways in which a stored codeword may differ from a valid one by one or two flips more than its code corrects. */
import { ADDRESS_FLIP } from '../binary/bits';
import { parityBits } from '../codes/codes';
import { hammingAddressBits } from '../codes/hamming';
import type { HammingCode } from '../codes/types';
import { storedParityOf } from '../ecc/stored-parity';
import type { BitOrder, Code, Codeword, Layout, MessagePart } from '../layout/model';
import { bitLength, isFill, sliceStream } from '../layout/ranges';
import { bchEffort, bchPatterns } from './bch';

/** Flipped bits of a raw page, each as 8·byte + k, where k = 0 is the least significant. */
export type Pattern = readonly number[];

/** In place of the address of a message bit that is not stored. */
const CONSTANT = -1;
/** Three flips among more bits than this have more explanations than a CRC-32 can tell apart. */
const MOST_BITS_FOR_TRIPLES = 512;

function addressesOf(parts: readonly MessagePart[], order: BitOrder): number[] {
  return parts.flatMap((part) =>
    Array.from({ length: bitLength([part]) }, (_, i) =>
      isFill(part) ? CONSTANT : (part.start + i) ^ ADDRESS_FLIP[order],
    ),
  );
}

/** For each bit of the message and then of the parity, the checks that a flip of it upsets. */
function hammingColumns({ bits }: HammingCode, messageBits: number): number[] {
  const checks = bits
    .filter((name) => name !== '-')
    .map((name) => [name[0] === 's', Number(name.slice(1))] as const);
  const ofMessage = Array.from({ length: messageBits }, (_, index) =>
    checks.reduce(
      (column, [isSet, bit], i) => (!!((index ^ 7) & (1 << bit)) === isSet ? column | (1 << i) : column),
      0,
    ),
  );
  let next = 0;
  return [...ofMessage, ...bits.map((name) => (name === '-' ? 0 : 1 << next++))];
}

export class CodewordSearch {
  /** Of the message's bits, then of the parity's. */
  readonly addresses: readonly number[];
  /** How many independent checks the code makes. */
  readonly checkBits: number;
  private readonly messageBits: number;
  private readonly parityOf: (page: Uint8Array) => Uint8Array;

  constructor(
    private readonly layout: Layout,
    codeword: Codeword,
    private readonly code: Code,
  ) {
    const parity = sliceStream(codeword.parity, layout.parityShift, layout.parityShift + parityBits(code));
    this.messageBits = bitLength(codeword.message);
    this.addresses = [
      ...addressesOf(codeword.message, layout.messageOrder),
      ...addressesOf(parity, layout.parityOrder),
    ];
    this.checkBits = code.kind === 'hamming' ? hammingAddressBits(code) + 1 : parityBits(code);
    this.parityOf = storedParityOf(layout, codeword, code);
  }

  /** Infinite where it cannot search: under Reed-Solomon, or with parity that is not stored whole. */
  effort(beyond: 1 | 2): number {
    const { code, addresses, messageBits } = this;
    if (code.kind === 'rs' || addresses.length < messageBits + parityBits(code)) return Infinity;
    return code.kind === 'bch'
      ? bchEffort(code, addresses.length, beyond)
      : 100 * addresses.length * beyond ** 5;
  }

  /** `page` is as the code sees it. Only bits that `mayFlip` are in a pattern. */
  patterns(page: Uint8Array, beyond: 1 | 2, mayFlip: (address: number) => boolean): Pattern[] {
    const { code, addresses, messageBits } = this;
    const computed = this.parityOf(page);
    const wrong = [...addresses.keys()].slice(messageBits).filter((index) => {
      const [bit, address] = [this.layout.parityShift + index - messageBits, addresses[index]];
      return ((computed[bit >> 3] >> (7 - (bit & 7))) ^ (page[address >> 3] >> (address & 7))) & 1;
    });
    const isOpen = (index: number) => addresses[index] !== CONSTANT && mayFlip(addresses[index]);
    const mirror = (indexes: readonly number[]) => indexes.map((index) => addresses.length - 1 - index);
    const found =
      code.kind === 'bch'
        ? Array.from(bchPatterns(code, addresses.length, mirror(wrong), beyond), mirror)
        : this.hammingPatterns(wrong, beyond, isOpen);
    return found
      .filter((indexes) => indexes.every(isOpen))
      .map((indexes) => indexes.map((index) => addresses[index]));
  }

  private hammingPatterns(
    wrong: readonly number[],
    beyond: 1 | 2,
    isOpen: (index: number) => boolean,
  ): number[][] {
    const columns = hammingColumns(this.code as HammingCode, this.messageBits);
    const open = [...columns.keys()].filter((index) => columns[index] !== 0 && isOpen(index));
    const indexOf = new Map(open.map((index) => [columns[index], index]));
    const syndrome = wrong.reduce((sum, index) => sum ^ columns[index], 0);
    const pairs = (target: number, above: number) =>
      open.flatMap((first) => {
        const second = first > above ? (indexOf.get(target ^ columns[first]) ?? -1) : -1;
        return second > first ? [[first, second]] : [];
      });
    if (beyond === 1) return pairs(syndrome, -1);
    if (open.length > MOST_BITS_FOR_TRIPLES) return [];
    return open.flatMap((first) => pairs(syndrome ^ columns[first], first).map((rest) => [first, ...rest]));
  }
}
