/** The field polynomials that controllers are known to use. */
export const COMMON_POLYNOMIALS: readonly number[] = [0x201b, 0x25af, 0x402b, 0x4443, 0x5803, 0x8003];
