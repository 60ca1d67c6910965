import { LIMITS } from '../../limits';
import type { Codeword, Layout } from '../model';
import { storedRanges, subtract } from '../ranges';

const EMPTY: Codeword = { message: [], parity: [] };

/** Adds empty codewords until there are `count`. */
export function withCodewords(layout: Layout, count: number): Layout {
  const missing = Math.min(count, LIMITS.codewordsPerPage) - layout.codewords.length;
  if (missing <= 0) return layout;
  return { ...layout, codewords: [...layout.codewords, ...Array<Codeword>(missing).fill(EMPTY)] };
}

/** Its data stops being exported too, as if its ranges were wiped. */
export function removeCodeword(layout: Layout, index: number): Layout {
  const codeword = layout.codewords.at(index);
  if (!codeword) return layout;
  return {
    ...layout,
    codewords: layout.codewords.toSpliced(index, 1),
    user: subtract(layout.user, storedRanges(codeword.message)),
  };
}

/** Changes a codeword, which is created if the layout has too few. */
export function updateCodeword(
  layout: Layout,
  index: number,
  change: (codeword: Codeword) => Codeword,
): Layout {
  const { codewords } = withCodewords(layout, index + 1);
  return {
    ...layout,
    codewords: codewords.map((codeword, i) => (i === index ? change(codeword) : codeword)),
  };
}
