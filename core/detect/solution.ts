import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import type { Candidate, GeometryGuess } from './result';

/** A layout for one region of a chip, before it is measured on fresh pages. */
export interface Solution extends Pick<Candidate, 'title' | 'proven' | 'inferred' | 'notes' | 'preset'> {
  readonly layout: Layout;
  /** Whether it leaves nothing in its pages for a search to find. */
  readonly complete: boolean;
  /** Whether the exported bytes rest on a guess that the dump does not settle. */
  readonly doubtful: boolean;
  /** The pages that it was found on. */
  readonly used: readonly number[];
}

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
