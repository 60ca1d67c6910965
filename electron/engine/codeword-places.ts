import { outputParts } from '../../core/layout/layout';
import type { Layout, Range } from '../../core/layout/model';
import { byteRange, intersect, storedRanges, subtract, union } from '../../core/layout/ranges';

/** Where a codeword lies, in bytes. */
export interface CodewordPlace {
  /** Of its first message byte in the raw page. */
  readonly rawOffset: number;
  /** The bytes of an exported page that hold any of its message, in ascending order. */
  readonly output: readonly Range[];
}

/** One place for each verdict of a page. A page without codewords is all one. */
export function codewordPlaces(layout: Layout, withSpare = false): CodewordPlace[] {
  const messages =
    layout.codewords.length > 0
      ? layout.codewords.map(({ message }) => storedRanges(message))
      : [[byteRange(0, layout.geometry.pageSize + layout.geometry.oobSize)]];
  const parts = outputParts(layout, withSpare);
  return messages.map((message) => ({
    rawOffset: (union(message)[0]?.start ?? 0) >> 3,
    output: inOutput(layout.swaps.reduce(swapBytes, message), parts),
  }));
}

function swapBytes(ranges: Range[], pair: readonly [number, number]): Range[] {
  const [a, b] = pair.map((byte) => byteRange(byte, byte + 1));
  const holds = (byte: Range) => intersect([byte], ranges).length > 0;
  return [...subtract(ranges, [a, b]), ...(holds(a) ? [b] : []), ...(holds(b) ? [a] : [])];
}

function inOutput(ranges: readonly Range[], parts: readonly (Range | number)[]): Range[] {
  const bytes: Range[] = [];
  let bit = 0;
  for (const part of parts) {
    if (typeof part === 'number') {
      bit += part * 8;
      continue;
    }
    for (const { start, end } of intersect([part], ranges)) {
      bytes.push({ start: (bit + start - part.start) >> 3, end: (bit + end - part.start + 7) >> 3 });
    }
    bit += part.end - part.start;
  }
  return union(bytes);
}
