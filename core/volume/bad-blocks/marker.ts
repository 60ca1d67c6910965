import { popCount } from '../../binary/bits';
import { verdictKind } from '../../ecc/verdict';
import { gapsWithin } from '../../input';
import { rawPageSize } from '../../layout/layout';
import type { BadBlockMarker } from '../../layout/model';
import { byteRange, intersect, storedRanges } from '../../layout/ranges';
import { isFilledWith } from '../../binary/bytes';
import type { PageReader } from '../page-reader';

/** Whether a block carries the marker. It is judged on the stored bytes, before descrambling and swaps. */
export function isMarkedBad(pages: PageReader, marker: BadBlockMarker, block: number): boolean {
  const { pagesPerBlock } = pages.layout.geometry;
  return marker.pages.some((index) => {
    const page = block * pagesPerBlock + (index < 0 ? pagesPerBlock + index : index);
    const stored = pages.stored(page);
    return (
      looksBad(stored, marker) && !isMissing(pages, marker, page) && !isData(pages, marker, page, stored)
    );
  });
}

function looksBad(page: Uint8Array, { offset, width, minOnes }: BadBlockMarker): boolean {
  return page.subarray(offset, offset + width).some((byte) => popCount(byte) < minOnes);
}

function isMissing(pages: PageReader, { offset, width }: BadBlockMarker, page: number): boolean {
  const start = page * rawPageSize(pages.layout.geometry) + offset;
  return gapsWithin(pages.gaps, start, start + width).length > 0;
}

/**
 * A marker is written over a page after its parity, so a codeword that is valid with the marker's bytes in it
 * shows them to be data. Uniform pages prove nothing: zeros are a codeword of every plain code, and some drivers
 * mark a block by writing a blank page through the ECC.
 */
function isData(pages: PageReader, marker: BadBlockMarker, page: number, stored: Uint8Array): boolean {
  const bytes = [byteRange(marker.offset, marker.offset + marker.width)];
  const codeword = pages.layout.codewords.findIndex(
    ({ message, parity }) => intersect(bytes, [...storedRanges(message), ...parity]).length > 0,
  );
  if (codeword < 0) return false;
  const repaired = stored.slice();
  const kind = verdictKind(pages.decoder.repair(repaired, page)[codeword]);
  if ((kind !== 'clean' && kind !== 'corrected') || !looksBad(repaired, marker)) return false;
  const { user } = pages.decoded(page);
  return !isFilledWith(user, 0) && !isFilledWith(user, 0xff);
}
