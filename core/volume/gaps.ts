import { verdict } from '../ecc/verdict';
import { gapsWithin, type Gap } from '../input';
import { rawPageSize, verdictsPerPage } from '../layout/layout';
import type { Layout, Range } from '../layout/model';
import { byteRange, intersect, storedRanges, subtract } from '../layout/ranges';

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
