/** The pieces that workers take, one at a time. */
import { rawPageSize } from '../../core/layout/layout';
import type { Geometry } from '../../core/layout/model';
import { type PageRange, splitRange } from '../../core/volume';

/** Big enough to hide the cost of a message, small enough to share work evenly and to keep progress moving. */
export const SLICE_BYTES = 8 * 1024 * 1024;

export function pagesPerSlice(geometry: Geometry, sliceBytes = SLICE_BYTES): number {
  return Math.ceil(sliceBytes / rawPageSize(geometry));
}

export function slicesOf(range: PageRange, geometry: Geometry): Generator<PageRange> {
  return splitRange(range, pagesPerSlice(geometry));
}
