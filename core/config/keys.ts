export const FORMAT_VERSION = 1;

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

/** Every key of the format, by the kind of table that it belongs in. */
export const KEYS = {
  top: [
    'format_version',
    'partitions',
    'layouts',
    'dump_skip',
    'dump_trailer',
    'dump_swap',
    'bad_blocks',
    'good_blocks',
  ],
  partition: ['partition_name', 'startblock', 'endblock', 'layout'],
  layout: [
    ...NANDTOOL_LAYOUT_KEYS,
    'layout_name',
    'block_pages',
    'spare_data',
    'codeword_algorithms',
    'data_bit_order',
    'ecc_bit_order',
    'data_inverted',
    'ecc_inverted',
    'ecc_mask',
    'ecc_shift',
    'erased_threshold',
    'erased_ignores',
    'byte_swaps',
    'scrambler',
    'bad_block_marker',
    'bad_block_table',
  ],
  bch: ['kind', 't', 'poly'],
  rs: ['kind', 't', 'poly', 'first_root', 'data_order', 'slot_order', 'packing'],
  hamming: ['kind', 'step', 'bits'],
  lfsr: [
    'kind',
    'stage',
    'width',
    'taps',
    'warm_up',
    'steps_per_byte',
    'reverse_bits',
    'seeds',
    'streams',
    'exempt',
  ],
  xor: ['kind', 'stage', 'key_file', 'key', 'row_length', 'streams', 'exempt'],
  marker: ['offset', 'width', 'pages', 'min_ones'],
  badBlockTable: [
    'main_signature',
    'mirror_signature',
    'signature_in',
    'signature_offset',
    'version_offset',
    'table_offset',
    'reserved_blocks',
  ],
  etfs: ['fid', 'cluster', 'nclusters', 'sequence'],
} as const;

export type TableKind = keyof typeof KEYS;
export type Key = (typeof KEYS)[TableKind][number];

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
