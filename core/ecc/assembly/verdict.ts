/** As in ../verdict.ts: the kind on top, the count of flipped bits below. */
export const CLEAN = 0 << 12;
export const CORRECTED = 1 << 12;
export const ERASED = 2 << 12;
export const UNCORRECTABLE = 3 << 12;
export const UNCHECKED = 4 << 12;
export const KIND_MASK = 15 << 12;
