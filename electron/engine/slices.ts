/** The pieces that workers take, one at a time. */
import { rawPageSize } from '../../core/layout/layout';
import type { Geometry } from '../../core/layout/model';
import { type PageRange, splitRange } from '../../core/volume';

/** Big enough to hide the cost of a message, small enough to share work evenly and to keep progress moving. */
export const SLICE_BYTES = 8 * 1024 * 1024;

/** Whole blocks, since checksums go by the block, unless one is several slices long. */
export function pagesPerSlice(geometry: Geometry, sliceBytes = SLICE_BYTES): number {
  const pages = Math.ceil(sliceBytes / rawPageSize(geometry));
  const { pagesPerBlock } = geometry;
  return pagesPerBlock > 4 * pages ? pages : Math.max(1, Math.round(pages / pagesPerBlock)) * pagesPerBlock;
}

export function slicesOf(range: PageRange, geometry: Geometry): Generator<PageRange> {
  return splitRange(range, pagesPerSlice(geometry));
}
