import { popCount } from '../../binary/bits';
import { isFilledWith } from '../../binary/bytes';
import { verdictKind } from '../../ecc/verdict';
import { gapsWithin } from '../../input';
import type { BadBlockMarker } from '../../layout/model';
import { byteRange, intersect, storedRanges } from '../../layout/ranges';
import { readBytes } from '../../source';
import type { PageReader } from '../page-reader';
import { contentOf } from './content';

/** A marker with fewer 1 bits than this has most of them cleared, which flips do not do. */
export const CLEAR_MARK_ONES = 4;
export const BLANK_MARK_ONES = 8;

/** Whether a block carries the marker. It is judged on the stored bytes, before descrambling and swaps. */
export function isMarkedBad(pages: PageReader, marker: BadBlockMarker, block: number): boolean {
  const { pagesPerBlock } = pages.layout.geometry;
  return marker.pages.some((index, place) => {
    const page = block * pagesPerBlock + (index < 0 ? pagesPerBlock + index : index);
    const ones = fewestOnes(storedMark(pages, marker, page));
    if (ones >= marker.minOnes || isData(pages, marker, page)) return false;
    // Each further page is one more chance for flips to condemn a block that is in use.
    return place === 0 || ones < CLEAR_MARK_ONES || contentOf(pages, page) !== 'data';
  });
}

const fewestOnes = (mark: Uint8Array) =>
  mark.reduce((fewest, byte) => Math.min(fewest, popCount(byte)), BLANK_MARK_ONES);

/** Empty where the dump lacks it. */
function storedMark(pages: PageReader, { offset, width }: BadBlockMarker, page: number): Uint8Array {
  const start = page * pages.pageBytes + offset;
  const isMissing = page >= pages.pageCount || gapsWithin(pages.gaps, start, start + width).length > 0;
  return isMissing ? new Uint8Array() : readBytes(pages.source, start, width);
}

/**
 * A marker is written over a page after its parity, so a codeword that is valid with the marker's bytes in it
 * shows them to be data. Uniform pages prove nothing: zeros are a codeword of every plain code, and some drivers
 * mark a block by writing a blank page through the ECC.
 */
function isData(pages: PageReader, { offset, width, minOnes }: BadBlockMarker, page: number): boolean {
  const bytes = [byteRange(offset, offset + width)];
  const codeword = pages.layout.codewords.findIndex(
    ({ message, parity }) => intersect(bytes, [...storedRanges(message), ...parity]).length > 0,
  );
  if (codeword < 0) return false;
  const repaired = pages.stored(page);
  const kind = verdictKind(pages.decoder.repair(repaired, page)[codeword]);
  if (kind !== 'clean' && kind !== 'corrected') return false;
  if (fewestOnes(repaired.subarray(offset, offset + width)) >= minOnes) return false;
  const { user } = pages.decoded(page);
  return !isFilledWith(user, 0) && !isFilledWith(user, 0xff);
}
