import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { readBytes, type ByteSource } from '../../source';
import { BLOCK_STRIDE, measureEvidence } from '../evidence';

const LONGEST_HEADER = 64 * 1024;
const MOST_PAGES = 31;

/**
 * The dump's period gives a header's length only up to whole pages. This is how many of the leading pages are
 * header too: none of them decodes, and without them the header or the number of pages is round.
 */
export function headerPages(pages: ByteSource, skip: number, layout: Layout): number {
  const size = rawPageSize(layout.geometry);
  const total = pages.size / size;
  // Pages that make whole blocks are the chip's, even if the first have a layout of their own.
  if (total % BLOCK_STRIDE === 0) return 0;
  let startsForeign = false;
  for (
    let count = 1;
    count <= MOST_PAGES && count < total && skip + count * size <= LONGEST_HEADER;
    count++
  ) {
    const bytes = readBytes(pages, (count - 1) * size, size);
    const { written, uniform, distinct } = measureEvidence(layout, [{ index: count - 1, bytes }]);
    if (distinct > written / 2) break;
    if (count === 1) startsForeign = written + uniform > 0;
    const isRound = skip > 0 && Number.isInteger(Math.log2(skip + count * size));
    const leavesBlocks = skip > 0 && startsForeign && count <= 8 && (total - count) % BLOCK_STRIDE === 0;
    if (isRound || leavesBlocks) return count;
  }
  return 0;
}
