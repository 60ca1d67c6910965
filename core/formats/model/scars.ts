/** What to make of bytes in a log that are no sound record. */
import { alignUp, isFilledWith } from '../../binary/bytes';
import { suspects, type Volume } from '../../volume';
import type { Reader } from '../reader';

/** The least that any flash writes at once. */
const SMALLEST_PAGE = 512;
const WORD_BYTES = 4;

/**
 * Whether a record that should end at `end` was never written whole, as after a power cut. Its end is then still
 * erased, and so is the rest of that page, where the next record or padding would lie.
 */
export function isTorn(read: Reader, end: number): boolean {
  return isFilledWith(read(end - WORD_BYTES, alignUp(end + 1, SMALLEST_PAGE) - end + WORD_BYTES), 0xff);
}

/** Whether the ECC vouches for these bytes, so that they can be believed although a checksum round them fails. */
export const isVouchedFor = (volume: Volume, offset: number, length: number): boolean =>
  suspects(volume, offset, length).length === 0;
