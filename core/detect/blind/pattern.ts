/** The codewords of a page mostly repeat one pattern, each of whose ranges moves on by its own stride. */
import type { MessagePart, Range } from '../../layout/model';
import { areDisjoint, intersect, isFill, subtract } from '../../layout/ranges';
import { dataOf, hole, rangesOf, type Draft } from '../sample/draft';
import { bytesFrom, endOf, upTo, USUAL_SPARE } from '../sample/site';
import type { Survey } from '../sample/survey';

/** In one codeword. More are constant content. */
const MOST_GAPS = 2;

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

/** The codeword after `model` as it would be if it stepped over a gap. Nothing if that lies elsewhere. */
function overGap(guess: Draft, model: Draft, gap: Range): Draft[] {
  const [ranges, before] = [rangesOf(guess), rangesOf(model)];
  // Parts with another stride are gathered with their like, and already in their place.
  const stride = dataOf(guess).start - dataOf(model).start;
  const inline = ranges.filter(({ start }, i) => start - before[i].start === stride);
  if (!inline.some(({ start }) => start <= gap.start) || inline.every(({ end }) => end <= gap.start))
    return [];
  const width = gap.end - gap.start;
  const moved = (part: Range): Range[] =>
    inline.includes(part) && part.end > gap.start
      ? subtract([{ start: part.start + (part.start < gap.start ? 0 : width), end: part.end + width }], [gap])
      : [part];
  const message = guess.message.flatMap((part): MessagePart[] => (isFill(part) ? [part] : moved(part)));
  return [{ code: guess.code, message, parity: guess.parity.flatMap(moved) }];
}

/** The guess with more spare bytes. Constant ones come first, as a hole, since their place is settled later. */
function lengthened({ code, message, parity }: Draft, bytes: number): Draft[] {
  const pushed = parity.map(({ start, end }) => ({ start: start + 8 * bytes, end: end + 8 * bytes }));
  const holes = message.flatMap((part, i) =>
    isFill(part) ? [message.with(i, { ...part, bytes: part.bytes + bytes })] : [],
  );
  const stored = message.flatMap((part, i) =>
    isFill(part) ? [] : [message.with(i, { ...part, end: part.end + 8 * bytes })],
  );
  const behind = bytesFrom((endOf(parity) + 7) & ~7, bytes);
  return [
    ...[...(holes.length > 0 ? holes : [[...message, ...hole(bytes)]]), ...stored].flatMap((longer) =>
      [parity, pushed].map((moved) => ({ code, message: longer, parity: moved })),
    ),
    { code, message: [...message, behind], parity },
  ];
}

/**
 * What the codeword after `from` and `model` may be, the plainest first. It may step over a gap, and the
 * last of a page may have more spare bytes.
 */
export function successors(from: Draft, model: Draft, { geometry, gaps }: Survey, isLast: boolean): Draft[] {
  const plain = carryOn(from, model);
  // The marker's place may be left out even though it does not read FF.
  const markers = [1, 2].map((bytes) => bytesFrom(8 * geometry.pageSize, bytes));
  const others = intersect(gaps, rangesOf(plain)).slice(0, MOST_GAPS);
  const alike = [plain, ...[...markers, ...others].flatMap((gap) => overGap(plain, model, gap))];
  const longer = upTo(isLast ? USUAL_SPARE : 0).flatMap((bytes) =>
    alike.flatMap((guess) => lengthened(guess, bytes)),
  );
  return [...alike, ...longer].filter((guess) => areDisjoint(rangesOf(guess)));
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
