import { verdict } from '../ecc/verdict';
import { rawPageSize, verdictsPerPage } from '../layout/layout';
import type { Layout, Range } from '../layout/model';
import { byteRange, intersect, storedRanges, subtract } from '../layout/ranges';
import type { Gap } from './types';

const FILLER = new TextEncoder().encode('<MISSING BYTES!>');
/** Spare bytes where controllers keep the bad-block marker. */
const MARKER_BYTES = [0, 1, 5];

/**
 * What stands in for the missing bytes of a raw page. FF would pass as erased and 00 as a valid codeword, so it
 * is text, which shows in any hex view. Markers are FF, or skipping bad blocks would shift what follows.
 */
export function fillerPage(pageSize: number, oobSize: number): Uint8Array {
  const page = new Uint8Array(pageSize + oobSize).map((_, offset) => FILLER[offset % FILLER.length]);
  for (const offset of MARKER_BYTES) page.fill(0xff, pageSize + offset, pageSize + offset + 1);
  return page;
}

/** The index of the first item that passes `test`, in a list where all later ones pass too. */
export function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The parts of sorted `gaps` within `[start, end)`, counted from `start`. */
export function gapsWithin(gaps: readonly Gap[], start: number, end: number): Gap[] {
  return gaps
    .slice(
      firstIndexWhere(gaps, (gap) => gap.end > start),
      firstIndexWhere(gaps, (gap) => gap.start >= end),
    )
    .map((gap) => ({ start: Math.max(gap.start, start) - start, end: Math.min(gap.end, end) - start }));
}

/**
 * Makes every codeword that needs a missing byte uncorrectable, whatever the decoder made of the filler. User
 * bytes outside all codewords count with the first. `firstPage` counts from the dump's start.
 */
export function failCodewordsInGaps(
  verdicts: Uint16Array,
  layout: Layout,
  firstPage: number,
  gaps: readonly Gap[],
): void {
  const perPage = verdictsPerPage(layout);
  const pageBytes = rawPageSize(layout.geometry);
  const pageCount = verdicts.length / perPage;
  const inBatch = gapsWithin(gaps, firstPage * pageBytes, (firstPage + pageCount) * pageBytes);
  if (inBatch.length === 0) return;

  const needs = neededRanges(layout);
  for (let page = 0; page < pageCount; page++) {
    const holes = gapsWithin(inBatch, page * pageBytes, (page + 1) * pageBytes);
    if (holes.length === 0) continue;
    const missing = holes.map(({ start, end }) => byteRange(start, end));
    needs.forEach((ranges, codeword) => {
      if (intersect(ranges, missing).length > 0)
        verdicts[page * perPage + codeword] = verdict('uncorrectable');
    });
  }
}

function neededRanges(layout: Layout): Range[][] {
  const codewords = layout.codewords.map(({ message, parity }) => [...storedRanges(message), ...parity]);
  const [first = [], ...rest] = codewords;
  return [[...first, ...subtract(layout.user, codewords.flat())], ...rest];
}
