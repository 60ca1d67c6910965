import { rawPageSize } from '../layout/layout';
import type { GeometryGuess } from './result';

/** A stretch of the dump, in raw pages. */
export interface Stretch {
  readonly firstPage: number;
  readonly pageCount: number;
}

/** Bytes `[start, end)` of the file. Unlike a stretch, it holds under any geometry. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export function stretchOf({ start, end }: Extent, { geometry, skip }: GeometryGuess): Stretch {
  const size = rawPageSize(geometry);
  const firstPage = Math.max(0, Math.ceil((start - skip) / size));
  return { firstPage, pageCount: Math.floor((end - skip) / size) - firstPage };
}

export function extentOf({ firstPage, pageCount }: Stretch, { geometry, skip }: GeometryGuess): Extent {
  const size = rawPageSize(geometry);
  return { start: skip + firstPage * size, end: skip + (firstPage + pageCount) * size };
}
