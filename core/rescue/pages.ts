/** The user data of some pages, with the way from each of its bits to the raw page and back. */
import { ADDRESS_FLIP, xorInto } from '../binary/bits';
import { keyPages } from '../ecc/keystream';
import { outputPageSize, verdictsPerPage } from '../layout/layout';
import { outputMap } from '../layout/output-map';
import type { PageReader } from '../volume';

export class DecodedPages {
  /** A search flips bits in it. */
  readonly bytes: Uint8Array;
  readonly verdicts: Uint16Array;
  readonly pageSize: number;
  /** For each bit of a raw page, its address in the page's user data, or -1. */
  private readonly userBits: Int32Array;
  private key?: Uint8Array;

  constructor(
    readonly reader: PageReader,
    readonly numbers: readonly number[],
  ) {
    const { layout } = reader;
    this.pageSize = outputPageSize(layout);
    this.bytes = new Uint8Array(numbers.length * this.pageSize);
    this.verdicts = new Uint16Array(numbers.length * verdictsPerPage(layout));
    numbers.forEach((page, index) => {
      const { user, verdicts } = reader.decoded(page);
      this.bytes.set(user, index * this.pageSize);
      this.verdicts.set(verdicts, index * verdicts.length);
    });

    const flip = ADDRESS_FLIP[layout.messageOrder];
    this.userBits = new Int32Array(8 * reader.pageBytes).fill(-1);
    for (const { start, end, to } of outputMap(layout).moves.toReversed()) {
      for (let bit = start; bit < end; bit++) this.userBits[bit ^ flip] = (to + bit - start) ^ flip;
    }
  }

  /** The address in `bytes` of a bit of the `index`-th raw page, or -1 if it is no user data. */
  userBit(index: number, address: number): number {
    const inPage = this.userBits[address] ?? -1;
    return inPage < 0 ? -1 : 8 * index * this.pageSize + inPage;
  }

  rawBit(userBit: number): { page: number; address: number } {
    const perPage = 8 * this.pageSize;
    return {
      page: this.numbers[Math.floor(userBit / perPage)],
      address: this.userBits.indexOf(userBit % perPage),
    };
  }

  flip(userBits: Iterable<number>): void {
    for (const bit of userBits) this.bytes[Math.floor(bit / 8)] ^= 1 << (bit % 8);
  }

  /** A raw page as its code sees it. */
  asCoded(index: number): Uint8Array {
    const { scrambler } = this.reader.layout;
    const page = this.reader.stored(this.numbers[index]);
    if (scrambler?.stage !== 'after-ecc') return page;
    this.key ??= keyPages(scrambler, page.length);
    xorInto(page, this.key.subarray((this.numbers[index] * page.length) % this.key.length));
    return page;
  }

  /** Those of `addresses` that the ECC has flipped. */
  correctedAmong(index: number, addresses: readonly number[]): number[] {
    const stored = this.reader.stored(this.numbers[index]);
    const repaired = stored.slice();
    this.reader.correct('repair', repaired, this.numbers[index]);
    return addresses.filter((at) => at >= 0 && ((stored[at >> 3] ^ repaired[at >> 3]) >> (at & 7)) & 1);
  }
}
