/** A bad block's failures are excused and its pages may be left out, so a marker counts only if it is credible. */
import { popCount } from '../../binary/bits';
import { looksBlank, shareBlankColumn } from '../../binary/texture';
import type { BadBlockMarker } from '../../layout/model';
import type { PageReader } from '../page-reader';

/** What else explains a marker: flips, data that another layout put in its place, or a reader that lost contact. */
export type MarkerDoubt = 'flips' | 'data' | 'dropout';

/** Drivers mark with 00. So many flips in one byte are rare, and more do not happen. */
const MOST_FLIPS = 2;
/** Of a block's written pages. Even sparse data is neither 00 nor FF in this many. */
const DATA_SHARE = 1 / 4;

/** Why a block that carries the marker is not bad, if it is not. */
export function doubtMarker(
  reader: PageReader,
  marker: BadBlockMarker,
  block: number,
): MarkerDoubt | undefined {
  const { layout, pageBytes, zeroPages } = reader;
  const { pagesPerBlock } = layout.geometry;
  const stored = reader.stored(block * pagesPerBlock, pagesPerBlock);
  const pages = Array.from({ length: stored.length / pageBytes }, (_, index) =>
    stored.subarray(index * pageBytes, (index + 1) * pageBytes),
  );
  const marked = marker.pages
    .map((index) => (index + pagesPerBlock) % pagesPerBlock)
    .filter((index) => pages[index]);
  const zeroed = marked.find((index) => zeroPages.isAt(pages[index], 0));
  if (zeroed !== undefined)
    return zeroPages.isDropout(block * pagesPerBlock + zeroed) ? 'dropout' : undefined;

  const zerosIn = (page: Uint8Array) =>
    [...page.subarray(marker.offset, marker.offset + marker.width)].map((byte) => 8 - popCount(byte));
  const isFaint = marked.every((index) => zerosIn(pages[index]).every((zeros) => zeros <= MOST_FLIPS));
  const isData = (page: Uint8Array) =>
    zerosIn(page).some((zeros) => zeros > MOST_FLIPS && 8 - zeros >= MOST_FLIPS);
  // A mark need not be 00, so a value in the marked pages alone says nothing.
  const holdingData = pages.filter((page, index) => !marked.includes(index) && isData(page)).length;
  if (!isFaint && holdingData === 0) return undefined;

  // A block that is erased, or full of noise, holds nothing that a controller wrote.
  const written = pages.filter((page) => !looksBlank(page));
  if (written.length === 0 || !shareBlankColumn(written, written[0].keys())) return undefined;
  if (holdingData > DATA_SHARE * written.length) return 'data';
  return isFaint ? 'flips' : undefined;
}
