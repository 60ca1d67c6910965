import { bitMask } from '../../../ecc/bits';
import { parityBits } from '../../../ecc/codes';
import type { BchCode, BitOrder, Range } from '../../../layout/model';
import { bitLength, joinAdjacent, sliceStream } from '../../../layout/ranges';
import type { Draft } from '../draft';
import type { Match } from './scan';
import type { Word } from './word';

/** Cuts a match down to one codeword and tells its parity from its message. */
export function draftOf(
  match: Match,
  code: BchCode,
  order: BitOrder,
  claimed: readonly Range[],
): Draft | undefined {
  const length = parityBits(code);
  const word = firstCodeword({ ...match, word: withWholeHole(match.word) }, code, order);
  if (!word) return undefined;
  const end = naturalEnd(word.tail.end, length, match.cleanPages, order, claimed);
  const cleanPage = match.cleanPages[0];

  const start = word.hole > 0 ? Math.min(word.tail.start, end - length) : word.tail.start;
  const hole = word.hole - (word.tail.start - start);
  if (hole < 0) return undefined;
  const isJoined = hole === 0 || word.head.at(-1)?.end === start - hole;
  const rest = [...(isJoined ? word.head : []), { start: isJoined ? start - hole : start, end }];
  const messageBits = bitLength(rest) - length;
  const [message, parity] = [sliceStream(rest, 0, messageBits), sliceStream(rest, messageBits)];
  if (isJoined && messageBits < 8) return undefined;
  return isJoined
    ? { head: joinAdjacent(message), hole: 0, tail: [], parity: joinAdjacent(parity), cleanPage }
    : { head: word.head, hole, tail: message, parity, cleanPage };
}

/** Drops padding bits from the tail's start, and from the head's end what a negative hole says is too much. */
function withWholeHole({ head, hole, tail }: Word): Word {
  if (hole >= 0 && head.at(-1)?.end === tail.start - hole) return { head, hole, tail };
  const padding = -hole & 7;
  return {
    head: sliceStream(head, 0, bitLength(head) + Math.min(0, hole + padding)),
    hole: Math.max(0, hole + padding),
    tail: { start: tail.start + padding, end: tail.end },
  };
}

/**
 * Codewords back to back, or one followed by constant bits, also have the generator's roots. The first ends
 * where dividing by the field's polynomial first leaves no remainder in any difference of pages.
 */
function firstCodeword({ word, cleanPages }: Match, code: BchCode, order: BitOrder): Word | undefined {
  const [reference, ...others] = cleanPages;
  const remainders = new Int32Array(others.length);
  const top = 1 << (31 - Math.clz32(code.poly));
  let bitsSinceChange = 0;
  const leavesNothing = (bit: number | undefined): boolean => {
    let any = 0;
    for (let i = 0; i < others.length; i++) {
      const isSet = bit !== undefined && (others[i][bit >> 3] ^ reference[bit >> 3]) & bitMask(bit, order);
      const shifted = (remainders[i] << 1) | (isSet ? 1 : 0);
      any |= remainders[i] = shifted & top ? shifted ^ code.poly : shifted;
    }
    if (any !== 0 || bitsSinceChange > 0) bitsSinceChange++;
    return any === 0 && bitsSinceChange > parityBits(code);
  };

  for (const [index, range] of [...word.head, word.tail].entries()) {
    const isTail = index === word.head.length;
    for (let i = 0; isTail && i < word.hole; i++) leavesNothing(undefined);
    for (let bit = range.start; bit < range.end; bit++) {
      if (!leavesNothing(bit)) continue;
      const tail = { start: range.start, end: bit + 1 };
      return { head: word.head.slice(0, index), hole: isTail ? word.hole : 0, tail };
    }
  }
  return undefined;
}

/**
 * The parity's last bits may by chance be the same in all clean pages. It is taken to start or end on a byte,
 * or in step with the end of an earlier codeword, if constant bits allow that.
 */
function naturalEnd(
  end: number,
  length: number,
  pages: readonly Uint8Array[],
  order: BitOrder,
  claimed: readonly Range[],
): number {
  const startPhases = [0, -length & 7, ...claimed.slice(-1).map((range) => range.end & 7)];
  for (let bit = end; bit < end + 8; bit++) {
    if (startPhases.includes((bit - length) & 7)) return bit;
    if (pages.some((page) => (page[bit >> 3] ^ pages[0][bit >> 3]) & bitMask(bit, order))) break;
  }
  return end;
}
