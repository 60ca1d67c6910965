/** The error-correcting codes, as plain data. A code knows nothing of pages. */

/** Binary BCH. The field's degree m is the degree of `poly`. The first message bit has the highest degree. */
export interface BchCode {
  readonly kind: 'bch';
  readonly t: number;
  readonly poly: number;
}

/** Reed-Solomon with 2t parity symbols of m bits (8 to 16). Each message byte is one symbol. */
export interface ReedSolomonCode {
  readonly kind: 'rs';
  readonly t: number;
  readonly poly: number;
  /** The generator's roots are the 2t powers of α from this one on. */
  readonly firstRoot: number;
  /** Which end of the message has the highest degree. */
  readonly dataOrder: 'highest-first' | 'lowest-first';
  /** Which end of the parity symbols has the highest degree. */
  readonly slotOrder: 'highest-first' | 'lowest-first';
  /** The parity bytes form one number: slot 0 is its lowest m bits, or for `big-endian` its highest. */
  readonly packing: 'little-endian' | 'big-endian';
}

/**
 * What one stored Hamming bit holds. Message bit k (0 is the least significant) of byte b has the address
 * 8b + k. `s3` is the parity of the bits whose address has bit 3 set, `c3` of those where it is clear, and
 * `-` is padding.
 */
export type HammingBit = `s${number}` | `c${number}` | '-';

/** Corrects one flip and detects two, in a message of at most `step` bytes. */
export interface HammingCode {
  readonly kind: 'hamming';
  readonly step: number;
  /** The parity bits in stored order, so under `msb` from bit 7 of the first byte. */
  readonly bits: readonly HammingBit[];
}

export type Code = BchCode | ReedSolomonCode | HammingCode;
