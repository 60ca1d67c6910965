import { looksLikeText, textDecoderFor } from '../../capture/text';
import { InputError } from '../../errors';
import { followsStandard, STANDARDS } from './copies';
import { parseHex } from './hex';
import { decodeParameterPage } from './parameter-page';
import { decodeReadId, isKnownReadId } from './read-id';
import type { ChipIdentity } from './types';

export type { ChipIdentity } from './types';

/** No file of chip identity needs more, so a caller can refuse a larger one unread. */
export const MAX_CHIP_RECORD_BYTES = 256 * 1024;
const MAX_READ_ID_BYTES = 32;

/** Identifies a chip from a file that holds a parameter page or READ ID bytes, as binary or as hex text. */
export function identifyChip(file: Uint8Array): ChipIdentity {
  checkSize(file.length);
  return looksLikeText(file) && !isKnownReadId(file)
    ? identifyChipHex(textDecoderFor(file).decode(file))
    : identifyBytes(file);
}

/** Identifies a chip from a parameter page or READ ID bytes, typed or pasted as hex. */
export function identifyChipHex(text: string): ChipIdentity {
  checkSize(text.length);
  return identifyBytes(parseHex(text));
}

function checkSize(length: number): void {
  if (length === 0) throw new InputError('There is nothing here. Give a parameter page or READ ID bytes.');
  if (length > MAX_CHIP_RECORD_BYTES) {
    throw new InputError(
      'This is too large for a parameter page, which has a few hundred bytes. Is it a dump?',
    );
  }
}

function identifyBytes(bytes: Uint8Array): ChipIdentity {
  for (const arranged of arrangements(bytes)) {
    const standard = STANDARDS.find((candidate) => followsStandard(arranged, candidate));
    if (standard) return decodeParameterPage(arranged, standard);
  }
  if (bytes.length <= MAX_READ_ID_BYTES) return decodeReadId(bytes);
  throw new InputError(
    `These ${bytes.length} bytes do not start with "ONFI" or "JESD", so they are no parameter page, and they are ` +
      'too many for a READ ID.',
  );
}

/** As given; as `hexdump` prints 16-bit words; and as a 16-bit or DDR bus delivers it, every other byte. */
function arrangements(bytes: Uint8Array): Uint8Array[] {
  const words = bytes.subarray(0, bytes.length & ~1);
  return [bytes, words.map((_, i) => words[i ^ 1]), bytes.filter((_, i) => i % 2 === 0)];
}
