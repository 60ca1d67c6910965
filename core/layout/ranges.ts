import type { Fill, MessagePart, Range } from './model';

/** The range of bytes `[start, end)`. */
export function byteRange(start: number, end: number): Range {
  return { start: start * 8, end: end * 8 };
}

export function isFill(part: MessagePart): part is Fill {
  return 'fill' in part;
}

export function storedRanges(parts: readonly MessagePart[]): Range[] {
  return parts.filter((part): part is Range => !isFill(part));
}

export function isByteAligned(range: Range): boolean {
  return range.start % 8 === 0 && range.end % 8 === 0;
}

export function bitLength(parts: readonly MessagePart[]): number {
  return parts.reduce((sum, part) => sum + (isFill(part) ? part.bytes * 8 : part.end - part.start), 0);
}

/** Joins ranges that follow on from each other and drops empty ones. The order is kept. */
export function joinAdjacent(ranges: readonly Range[]): Range[] {
  const joined: Range[] = [];
  for (const range of ranges) {
    if (range.end <= range.start) continue;
    const last = joined.at(-1);
    if (last?.end === range.start) joined[joined.length - 1] = { start: last.start, end: range.end };
    else joined.push(range);
  }
  return joined;
}

/** The same bits as sorted ranges that neither touch nor overlap. */
export function union(ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && range.start <= last.end) {
      merged[merged.length - 1] = { start: last.start, end: Math.max(last.end, range.end) };
    } else merged.push(range);
  }
  return merged;
}

/** `ranges`, in their order, without the bits of `holes`. */
/** Whether no bit lies in two of them. */
export function areDisjoint(ranges: readonly Range[]): boolean {
  return bitLength(union(ranges)) === bitLength(ranges);
}

export function subtract(ranges: readonly Range[], holes: readonly Range[]): Range[] {
  const sortedHoles = union(holes);
  return ranges.flatMap((range) => {
    const pieces: Range[] = [];
    let start = range.start;
    for (const hole of sortedHoles) {
      if (hole.end <= start || hole.start >= range.end) continue;
      if (hole.start > start) pieces.push({ start, end: hole.start });
      start = hole.end;
    }
    if (start < range.end) pieces.push({ start, end: range.end });
    return pieces;
  });
}

/** The bits of `ranges`, in their order, that also lie in `others`. */
export function intersect(ranges: readonly Range[], others: readonly Range[]): Range[] {
  return subtract(ranges, subtract(union(ranges), others));
}

/** Bits `[from, to)` of the stream that `ranges` spell out. */
export function sliceStream(ranges: readonly Range[], from: number, to = Infinity): Range[] {
  const pieces: Range[] = [];
  let position = 0;
  for (const { start, end } of ranges) {
    const piece = { start: start + Math.max(0, from - position), end: Math.min(end, start + to - position) };
    if (piece.end > piece.start) pieces.push(piece);
    position += end - start;
  }
  return pieces;
}
