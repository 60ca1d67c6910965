/** The codewords of a page mostly repeat one pattern, each of whose ranges moves on by its own stride. */
import type { MessagePart, Range } from '../../layout/model';
import { intersect, isFill, subtract } from '../../layout/ranges';
import { dataOf, rangesOf, type Draft } from '../sample/draft';

export function shapeOf({ message, parity }: Draft): string {
  return [...message, ...parity].map((part) => (isFill(part) ? -part.bytes : part.end - part.start)).join();
}

/** The codeword that lies `strides` times as far beyond `to` as that lies beyond `from`. Both have one shape. */
export function carryOn(from: Draft, to: Draft, strides = 1): Draft {
  const move = <Part extends MessagePart>(part: Part, earlier: MessagePart): Part => {
    if (isFill(part) || isFill(earlier)) return part;
    const bits = Math.round(strides * (part.start - earlier.start));
    return { ...part, start: part.start + bits, end: part.end + bits };
  };
  return {
    code: to.code,
    message: to.message.map((part, i) => move(part, from.message[i])),
    parity: to.parity.map((range, i) => move(range, from.parity[i])),
  };
}

/** The codeword after `model` as it would be if it stepped over the marker's place. Nothing if it lies elsewhere. */
export function overMarker(guess: Draft, model: Draft, marker: Range): Draft[] {
  const [ranges, before] = [rangesOf(guess), rangesOf(model)];
  // Parts with another stride are gathered with their like, and already in their place.
  const stride = dataOf(guess).start - dataOf(model).start;
  const inline = ranges.filter(({ start }, i) => start - before[i].start === stride);
  if (!inline.some(({ start }) => start <= marker.start) || inline.every(({ end }) => end <= marker.start))
    return [];
  const width = marker.end - marker.start;
  const moved = (part: Range): Range[] =>
    inline.includes(part) && part.end > marker.start
      ? subtract(
          [{ start: part.start + (part.start < marker.start ? 0 : width), end: part.end + width }],
          [marker],
        )
      : [part];
  const message = guess.message.flatMap((part): MessagePart[] => (isFill(part) ? [part] : moved(part)));
  return [{ code: guess.code, message, parity: guess.parity.flatMap(moved) }];
}

/** The guess with more spare bytes at the end of one of its parts, as a last codeword may have. */
export function lengthened({ code, message, parity }: Draft, bytes: number): Draft[] {
  const pushed = parity.map(({ start, end }) => ({ start: start + 8 * bytes, end: end + 8 * bytes }));
  return message.flatMap((part, i) => {
    const longer = isFill(part)
      ? { ...part, bytes: part.bytes + bytes }
      : { ...part, end: part.end + 8 * bytes };
    return [parity, pushed].map((moved) => ({ code, message: message.with(i, longer), parity: moved }));
  });
}

/** Whether a guess at the `index`-th codeword lies within the page, and clear of the others. */
export function hasRoomFor(
  guess: Draft,
  drafts: readonly Draft[],
  index: number,
  pageBytes: number,
): boolean {
  const guessed = rangesOf(guess);
  return (
    guessed.every(({ start, end }) => start >= 0 && end <= 8 * pageBytes) &&
    intersect(guessed, drafts.toSpliced(index, 1).flatMap(rangesOf)).length === 0
  );
}
