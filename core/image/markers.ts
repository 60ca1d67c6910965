import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import type { Extent } from '../volume';
import { factoryMarker } from '../volume/bad-blocks';

/** The bytes of a raw image that mark `block` as bad when they are 00. A layout that names none gets the makers' own. */
export function markerExtents({ geometry, marker }: Layout, block: number): Extent[] {
  const { offset, width, pages } = marker ?? factoryMarker(geometry);
  if (offset + width > rawPageSize(geometry)) return [];
  const { pagesPerBlock } = geometry;
  return pages.map((page) => ({
    offset:
      (block * pagesPerBlock + ((page + pagesPerBlock) % pagesPerBlock)) * rawPageSize(geometry) + offset,
    length: width,
  }));
}
