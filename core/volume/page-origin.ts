/** For the output of one page: where its bytes lie in the raw page, and which codewords protect them. */
import { parityBits } from '../codes/codes';
import { codeOf, outputPageSize, rawPageSize } from '../layout/layout';
import { type Codeword, type Layout, type Range } from '../layout/model';
import { outputMap, type OutputMove } from '../layout/output-map';
import { byteRange, intersect, sliceStream, storedRanges, subtract, union } from '../layout/ranges';
import type { Run } from './volume';

const movesOf = (layout: Layout) => outputMap(layout).moves;

/** Offsets count in the raw page. A byte that is put together from bits is a `decoded` run of its own. */
export function pageOrigin(layout: Layout): Run[] {
  const size = outputPageSize(layout);
  const lowest = new Int32Array(size).fill(rawPageSize(layout.geometry));
  const highest = new Int32Array(size).fill(-1);
  const isCopy = new Uint8Array(size);
  for (const { start, end, to } of movesOf(layout)) {
    for (let bit = start; bit < end;) {
      const target = to + bit - start;
      const taken = Math.min(end - bit, 8 - (bit & 7), 8 - (target & 7));
      lowest[target >> 3] = Math.min(lowest[target >> 3], bit >> 3);
      highest[target >> 3] = Math.max(highest[target >> 3], bit >> 3);
      isCopy[target >> 3] = Number(taken === 8);
      bit += taken;
    }
  }

  const runs: Run[] = [];
  for (let at = 0, length = 1; at < size; at += length, length = 1) {
    const offset = lowest[at];
    if (isCopy[at]) {
      while (isCopy[at + length] && lowest[at + length] === offset + length) length++;
      runs.push({ kind: 'copied', offset, length });
    } else if (highest[at] < 0) {
      while (highest[at + length] < 0) length++;
      runs.push({ kind: 'hole', length });
    } else {
      const storedLength = highest[at] + 1 - offset;
      runs.push({ kind: 'decoded', codec: 'bits', offset, length, storedLength, unitLength: 1, skip: 0 });
    }
  }
  return runs;
}

/** The output bytes that hold any of the raw page's `bits`, in ascending order. */
function bytesHolding(bits: readonly Range[], moves: readonly OutputMove[]): Range[] {
  return union(
    moves.flatMap((move) =>
      intersect([move], bits).map(({ start, end }) => ({
        start: (move.to + start - move.start) >> 3,
        end: (move.to + end - move.start + 7) >> 3,
      })),
    ),
  );
}

const wholePage = ({ geometry }: Layout) => byteRange(0, rawPageSize(geometry));

/** Where a codeword lies, in bytes. */
export interface CodewordPlace {
  /** Of its first message byte in the raw page. */
  readonly rawOffset: number;
  /** The bytes of the page's output that hold any of its message, in ascending order. */
  readonly output: readonly Range[];
}

/** One place for each verdict of a page. A page without codewords is all one. */
export function codewordPlaces(layout: Layout): CodewordPlace[] {
  const messages = layout.codewords.map(({ message }) => storedRanges(message));
  return (messages.length > 0 ? messages : [[wholePage(layout)]]).map((message) => ({
    rawOffset: (union(message)[0]?.start ?? 0) >> 3,
    output: bytesHolding(message, movesOf(layout)),
  }));
}

/** Output bytes `[start, end)` of a page that depend on the same codewords. */
export interface ProtectedSpan extends Range {
  readonly codewords: readonly number[];
  /** Whether some of their bits lie in no codeword. */
  readonly isExposed: boolean;
}

/** The bits in which the code notices a flip. Padding within the painted parity is not among them. */
function checkedBits(layout: Layout, codeword: Codeword): Range[] {
  const code = codeOf(layout, codeword);
  const parity = (from: number, count: number) =>
    sliceStream(codeword.parity, layout.parityShift + from, layout.parityShift + from + count);
  const used =
    code?.kind === 'hamming'
      ? code.bits.flatMap((bit, index) => (bit === '-' ? [] : parity(index, 1)))
      : parity(0, code ? parityBits(code) : 0);
  return [...storedRanges(codeword.message), ...used];
}

/** In ascending order. Constants are in no span. */
export function protectedSpans(layout: Layout): ProtectedSpan[] {
  const bitsOf = layout.codewords.map((codeword) => checkedBits(layout, codeword));
  const bytesOf = bitsOf.map((bits) => bytesHolding(bits, movesOf(layout)));
  const exposed = bytesHolding(subtract([wholePage(layout)], bitsOf.flat()), movesOf(layout));
  const bounds = [exposed, ...bytesOf].flat().flatMap(({ start, end }) => [start, end]);
  const cuts = [...new Set(bounds)].sort((a, b) => a - b);
  return cuts.slice(1).flatMap((end, i) => {
    const start = cuts[i];
    const isIn = (ranges: Range[]) => ranges.some((range) => range.start <= start && start < range.end);
    const codewords = [...bytesOf.keys()].filter((codeword) => isIn(bytesOf[codeword]));
    return codewords.length > 0 || isIn(exposed) ? { start, end, codewords, isExposed: isIn(exposed) } : [];
  });
}
