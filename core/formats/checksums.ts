/** Checks whatever checksums some bytes carry, in any known format. */
import { hasSignature } from '../binary/bytes';
import { unlessMalformed } from '../binary/malformed';
import type { Volume } from '../volume';
import { FORMATS } from './known';
import type { Checksum } from './model/checksum';
import type { Format } from './model/format';
import { readerOf } from './reader';

/** Enough for any format to tell whether an image starts. */
export const IMAGE_HEAD_BYTES = 512;

const IN_BLOCKS = FORMATS.flatMap(({ checksums }) => checksums?.inBlock ?? []);
const IMAGES = FORMATS.filter(({ checksums }) => checksums?.ofImage);

/** Of one erase block's user data, or of its first pages. Offsets count in the block. */
export function checksumsInBlock(block: Uint8Array): Checksum[] {
  for (const inBlock of IN_BLOCKS) {
    const found = unlessMalformed(() => inBlock(block));
    if (found?.length) return found;
  }
  return [];
}

function mayStart({ checksums, magics = [] }: Format, head: Uint8Array): boolean {
  if (checksums?.mayStart) return unlessMalformed(() => checksums.mayStart?.(head)) ?? false;
  return magics.some(({ offset, bytes }) => hasSignature(head, offset, bytes));
}

export function mayStartImage(head: Uint8Array): boolean {
  return IMAGES.some((format) => mayStart(format, head));
}

/** Of the image that `volume` starts with, if it starts with one. */
export function checksumsOfImage(volume: Volume): Checksum[] {
  const head = readerOf(volume)(0, IMAGE_HEAD_BYTES);
  for (const format of IMAGES.filter((each) => mayStart(each, head))) {
    const found = unlessMalformed(() => format.checksums?.ofImage?.(volume));
    if (found?.length) return found;
  }
  return [];
}
