/** What nandtool's keys mean, and how it matches names. */

export const NANDTOOL_LAYOUT_KEYS = [
  'pagesize',
  'oobsize',
  'pages_per_block',
  'ecc_protected_data',
  'user_data',
  'ecc',
  'ecc_algorithm',
  'left_shift_ecc_buf',
  'ecc_protected_data_invert',
  'ecc_protected_data_reverse',
  'ecc_invert',
  'ecc_reverse',
  'ecc_strict',
  'etfs',
] as const;

/**
 * How the message and the parity each say their bit order and inversion. nandtool's two keys do the opposite
 * of what they say: `*_invert` reverses the bits of each byte, and `*_reverse` inverts them.
 */
export const BIT_KEYS = {
  message: {
    order: 'data_bit_order',
    inverted: 'data_inverted',
    nandtoolReverses: 'ecc_protected_data_invert',
    nandtoolInverts: 'ecc_protected_data_reverse',
  },
  parity: {
    order: 'ecc_bit_order',
    inverted: 'ecc_inverted',
    nandtoolReverses: 'ecc_invert',
    nandtoolInverts: 'ecc_reverse',
  },
} as const;

export type BitKeys = (typeof BIT_KEYS)[keyof typeof BIT_KEYS];

/** The only `left_shift_ecc_buf` that nandtool acts on. */
export const NANDTOOL_SHIFT = 4;

/** Names match whatever their case, as in nandtool, and however their accents are composed. */
export function foldName(name: string): string {
  return name.normalize().toUpperCase();
}
