/**
 * A marker inside a codeword is written over it on purpose, and the code takes that for flips. A raw image with
 * those undone would hide a bad block or condemn a good one.
 */
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';

/** Where the markers lie in a run of raw pages. */
function markerOffsets({ marker, geometry }: Layout, pages: Uint8Array, firstPage: number): number[] {
  if (!marker) return [];
  const pageBytes = rawPageSize(geometry);
  const carriers = marker.pages.map((page) => (page + geometry.pagesPerBlock) % geometry.pagesPerBlock);
  const offsets: number[] = [];
  for (let page = 0; page < pages.length / pageBytes; page++) {
    if (!carriers.includes((firstPage + page) % geometry.pagesPerBlock)) continue;
    for (let byte = 0; byte < marker.width; byte++) offsets.push(page * pageBytes + marker.offset + byte);
  }
  return offsets;
}

export function storedMarkers(layout: Layout, pages: Uint8Array, firstPage: number): Uint8Array {
  return Uint8Array.from(markerOffsets(layout, pages, firstPage), (offset) => pages[offset]);
}

/** Puts `storedMarkers` back into repaired pages. Only a lone flip stays repaired, and an FF always returns. */
export function keepMarkers(
  layout: Layout,
  repaired: Uint8Array,
  firstPage: number,
  stored: Uint8Array,
): void {
  markerOffsets(layout, repaired, firstPage).forEach((offset, i) => {
    const flips = stored[i] ^ repaired[offset];
    if (stored[i] === 0xff || (flips & (flips - 1)) !== 0) repaired[offset] = stored[i];
  });
}
