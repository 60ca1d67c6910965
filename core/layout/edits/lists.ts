/** Edits of ordered lists of ranges that disturb the order as little as they can. */
import type { MessagePart, Range } from '../model';
import { isFill, storedRanges, subtract } from '../ranges';

export function withoutRanges<Part extends MessagePart>(
  parts: readonly Part[],
  holes: readonly Range[],
): (Part | Range)[] {
  return parts.flatMap((part): (Part | Range)[] => (isFill(part) ? [part] : subtract([part], holes)));
}

/**
 * Adds the bits of `range` that `parts` lack. A list in address order stays so, whatever order it is painted
 * in. In a list that someone has reordered, new bits go beside the range they touch, or else last.
 */
export function withRange<Part extends MessagePart>(parts: readonly Part[], range: Range): (Part | Range)[] {
  const grown: (Part | Range)[] = [...parts];
  for (const piece of subtract([range], storedRanges(parts))) {
    const place = placeFor(grown, piece);
    const before = rangeAt(grown, place - 1);
    const after = rangeAt(grown, place);
    const left = before?.end === piece.start ? before : undefined;
    const right = after?.start === piece.end ? after : undefined;
    const joined = { start: (left ?? piece).start, end: (right ?? piece).end };
    grown.splice(left ? place - 1 : place, (left ? 1 : 0) + (right ? 1 : 0), joined);
  }
  return grown;
}

function rangeAt(parts: readonly MessagePart[], index: number): Range | undefined {
  const part: MessagePart | undefined = parts[index];
  return part && !isFill(part) ? part : undefined;
}

function placeFor(parts: readonly MessagePart[], piece: Range): number {
  const find = (test: (range: Range) => boolean) => parts.findIndex((part) => !isFill(part) && test(part));
  const touchedAtEnd = find(({ end }) => end === piece.start);
  if (touchedAtEnd >= 0) return touchedAtEnd + 1;
  const touchedAtStart = find(({ start }) => start === piece.end);
  if (touchedAtStart >= 0) return touchedAtStart;

  const ranges = storedRanges(parts);
  const inAddressOrder = ranges.every((range, i) => i === 0 || ranges[i - 1].end <= range.start);
  const firstLater = inAddressOrder ? find(({ start }) => start > piece.start) : -1;
  return firstLater >= 0 ? firstLater : parts.length;
}

export function moveItem<Item>(items: readonly Item[], from: number, to: number): Item[] {
  if (to < 0 || to >= items.length) return [...items];
  return items.toSpliced(from, 1).toSpliced(to, 0, items[from]);
}
