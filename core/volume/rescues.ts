import { verdict } from '../ecc/verdict';
import { firstIndexWhere } from '../input/gaps';

/** Flips that the ECC could not undo, and that a checksum of the content has confirmed. */
export interface Rescue {
  readonly page: number;
  /** Null for bytes under no code. */
  readonly codeword: number | null;
  /** Each as 8·byte + k in the raw page, where k = 0 is the least significant. */
  readonly bits: readonly number[];
}

/** `rescues` are in the order of their pages. */
export function rescuesWithin(
  rescues: readonly Rescue[],
  firstPage: number,
  endPage: number,
): readonly Rescue[] {
  if (rescues.length === 0) return rescues;
  const from = (page: number) => firstIndexWhere(rescues, (each) => each.page >= page);
  return rescues.slice(from(firstPage), from(endPage));
}

/** Before the pages are decoded. */
export function undoFlips(
  rescues: readonly Rescue[],
  pages: Uint8Array,
  firstPage: number,
  pageBytes: number,
): void {
  for (const { page, bits } of rescues) {
    for (const bit of bits) pages[(page - firstPage) * pageBytes + (bit >> 3)] ^= 1 << (bit & 7);
  }
}

/** After that, since the ECC now finds them clean. */
export function markRescued(
  rescues: readonly Rescue[],
  verdicts: Uint16Array,
  firstPage: number,
  perPage: number,
): void {
  for (const { page, codeword, bits } of rescues) {
    if (codeword !== null)
      verdicts[(page - firstPage) * perPage + codeword] = verdict('rescued', bits.length);
  }
}
