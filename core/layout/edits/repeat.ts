import { LIMITS } from '../../limits';
import { rawPageSize } from '../layout';
import type { Codeword, Layout, Range } from '../model';
import { bitLength, intersect, isFill, sliceStream, storedRanges, subtract } from '../ranges';
import { withRange } from './lists';
import { withStreamsFollowing } from './streams';

/** How to fill a page with copies of one codeword. Strides are in bits. */
export interface Repeat {
  /** The page's codewords in all, with those up to the original. */
  readonly count: number;
  readonly dataStride: number;
  /** Also moves protected bytes that lie in the OOB, away from their data. */
  readonly parityStride: number;
}

const inMain = (layout: Layout, { start }: Range) => start < layout.geometry.pageSize * 8;

function span(ranges: readonly Range[]): Range {
  return { start: Math.min(...ranges.map((r) => r.start)), end: Math.max(...ranges.map((r) => r.end)) };
}

const shifted = ({ start, end }: Range, bits: number): Range => ({ start: start + bits, end: end + bits });

function copyOf(layout: Layout, original: Codeword, steps: number, repeat: Repeat) {
  const move = (range: Range) =>
    shifted(range, steps * (inMain(layout, range) ? repeat.dataStride : repeat.parityStride));
  const codeword: Codeword = {
    ...original,
    message: original.message.map((part) => (isFill(part) ? part : move(part))),
    parity: original.parity.map((range) => shifted(range, steps * repeat.parityStride)),
  };
  const message = storedRanges(original.message);
  return {
    codeword,
    user: intersect(layout.user, message).map(move),
    spare: intersect(layout.spare, message).map(move),
  };
}

function copiesOf(layout: Layout, index: number, repeat: Repeat) {
  return Array.from({ length: Math.max(0, repeat.count - index - 1) }, (_, i) =>
    copyOf(layout, layout.codewords[index], i + 1, repeat),
  );
}

const rangesOf = ({ message, parity }: Codeword) => [...storedRanges(message), ...parity];

/** Why these copies cannot be made, if so. */
export function repeatProblem(layout: Layout, index: number, repeat: Repeat): string | undefined {
  if (repeat.count <= index + 1) return `Ask for more than ${index + 1} to make a copy.`;
  if (repeat.count > LIMITS.codewordsPerPage)
    return `A page holds at most ${LIMITS.codewordsPerPage} codewords.`;
  const size = rawPageSize(layout.geometry);
  const taken = layout.codewords.slice(0, index + 1).flatMap(rangesOf);
  for (const [i, { codeword }] of copiesOf(layout, index, repeat).entries()) {
    const name = `Codeword ${index + i + 2}`;
    for (const range of rangesOf(codeword)) {
      if (range.end > size * 8)
        return `${name} would end at ${Math.ceil(range.end / 8)}, past the page's ${size} bytes.`;
      if (range.start < 0) return `${name} would start before the page.`;
      const clash = taken.find(({ start, end }) => start < range.end && range.start < end);
      if (clash) return `${name} would overlap at byte ${Math.max(clash.start, range.start) >> 3}.`;
      taken.push(range);
    }
  }
  return undefined;
}

/**
 * Replaces the codewords after `index` with copies of it. Data beyond the page's main size stays protected
 * but is not exported: controllers fill the rest of the last codeword with spare bytes.
 */
export function repeatCodeword(layout: Layout, index: number, repeat: Repeat): Layout {
  const copies = copiesOf(layout, index, repeat);
  const cleared = [
    ...layout.codewords.slice(index + 1).flatMap(({ message }) => storedRanges(message)),
    ...copies.flatMap(({ codeword }) => rangesOf(codeword)),
  ];
  const keptUser = subtract(layout.user, cleared);
  const copiedUser = copies.flatMap((copy) => copy.user);
  const room = layout.geometry.pageSize * 8 - bitLength(keptUser);
  return withStreamsFollowing(layout, {
    ...layout,
    codewords: [...layout.codewords.slice(0, index + 1), ...copies.map(({ codeword }) => codeword)],
    user: sliceStream(copiedUser, 0, room).reduce<Range[]>(withRange, keptUser),
    spare: copies.flatMap((copy) => copy.spare).reduce<Range[]>(withRange, subtract(layout.spare, cleared)),
  });
}

/** Enough codewords to hold the page's main size. */
function likelyCount(layout: Layout, index: number): number {
  const dataBits = ({ message }: Codeword) => bitLength(intersect(layout.user, storedRanges(message)));
  const earlier = layout.codewords.slice(0, index).reduce((sum, codeword) => sum + dataBits(codeword), 0);
  const each = dataBits(layout.codewords[index]) || bitLength(layout.codewords[index].message);
  return Math.min(
    LIMITS.codewordsPerPage,
    index + Math.ceil((layout.geometry.pageSize * 8 - earlier) / each),
  );
}

const MOST_PADDING_BYTES = 32;

/** Strides for a group that must fit `copies` times into `area`: packed or in even slots, then ever looser. */
function likelyStrides(group: Range, copies: number, area: Range): number[] {
  const tight = group.end - group.start;
  const slot = Math.floor((area.end - area.start) / copies / 8) * 8;
  const padded = Array.from({ length: MOST_PADDING_BYTES }, (_, bytes) => (Math.ceil(tight / 8) + bytes) * 8);
  const endsItsSlot = slot - (group.end - area.start) <= 4 * 8 && group.end - area.start <= slot;
  return endsItsSlot ? [slot, tight, ...padded] : [tight, slot, ...padded];
}

/** The ways to repeat a codeword that fit the page, likeliest first. Only decoding can tell them apart. */
export function suggestRepeats(layout: Layout, index: number): Repeat[] {
  const original = layout.codewords.at(index);
  if (!original) return [];
  const message = storedRanges(original.message);
  const data = message.filter((range) => inMain(layout, range));
  const parity = [...message.filter((range) => !inMain(layout, range)), ...original.parity];
  if (data.length === 0) return [];

  const count = likelyCount(layout, index);
  const copies = count - index;
  const [mainEnd, pageEnd] = [layout.geometry.pageSize * 8, rawPageSize(layout.geometry) * 8];
  const dataSpan = span(data);
  const tight = dataSpan.end - dataSpan.start;
  let repeats: Repeat[];
  if (parity.length > 0 && span(parity).start < mainEnd) {
    const whole = span([...data, ...parity]);
    const strides = likelyStrides(whole, copies, { start: whole.start, end: pageEnd });
    repeats = strides.map((stride) => ({ count, dataStride: stride, parityStride: stride }));
  } else {
    const oob = { start: mainEnd, end: pageEnd };
    const strides = parity.length > 0 ? likelyStrides(span(parity), copies, oob) : [tight];
    repeats = strides.map((parityStride) => ({ count, dataStride: tight, parityStride }));
  }
  return repeats
    .filter(({ parityStride }, i) => repeats.findIndex((other) => other.parityStride === parityStride) === i)
    .filter((repeat) => !repeatProblem(layout, index, repeat));
}
