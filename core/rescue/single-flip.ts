import { popCount } from '../binary/bits';
import type { Checksum } from '../formats/model/checksum';

const REFLECTED_POLYNOMIAL = 0xedb88320;

/** The one bit, as 8·byte + k, whose flip would make a CRC-32 hold. It may lie in the stored value. */
export function singleFlipUnder({ offset, length, storedAt, order, residue }: NonNullable<Checksum['crc']>) {
  if (popCount(residue) === 1) {
    const bit = 31 - Math.clz32(residue);
    return 8 * (storedAt + (order === 'little' ? bit >> 3 : 3 - (bit >> 3))) + (bit & 7);
  }
  // The last bit leaves the polynomial as its mark, and each earlier one is shifted through the register once more.
  for (let bit = 8 * length - 1, mark = REFLECTED_POLYNOMIAL; bit >= 0; bit--) {
    if (mark === residue) return 8 * offset + bit;
    mark = ((mark >>> 1) ^ (mark & 1 ? REFLECTED_POLYNOMIAL : 0)) >>> 0;
  }
  return undefined;
}
