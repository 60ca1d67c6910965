/** A chunk's packed tags, and their own ECC. */
import { popCount } from '../../../binary/bits';
import type { ByteOrder } from '../../../binary/bytes';
import { padding, struct, u32, u8 } from '../../../binary/struct';
import { OBJECT_IDS, OBJECT_TYPE } from './header';

export const PACKED_TAGS = struct('yaffs_packed_tags2_tags_only', {
  seq_number: u32,
  obj_id: u32,
  chunk_id: u32,
  n_bytes: u32,
});
const ECC_OTHER = struct('yaffs_ecc_other', {
  col_parity: u8,
  alignment: padding(3),
  line_parity: u32,
  line_parity_prime: u32,
});
/** In bytes. No other file system puts more into the spare. */
export const TAGS_WITH_ECC = PACKED_TAGS.size + ECC_OTHER.size;

export const SEQUENCES = { lowest: 0x1000, highest: 0xefffff00 };
/** A header's tags repeat its parent and type, in these bits of `chunk_id` and `obj_id`. */
const EXTRA = { header: 0x80000000, shadows: 0x20000000, value: 0x0fffffff, typeShift: 28 };

export interface Tags {
  readonly sequence: number;
  readonly object: number;
  /** 0 for a header. Data counts from 1. */
  readonly chunk: number;
  /** Of data: how many bytes are used. Of a file's header with extra bits: the file's size. */
  readonly bytes: number;
  readonly extra?: { readonly parent: number; readonly type: number; readonly shadows: boolean };
}

export function unpackTags(sequence: number, obj_id: number, chunk_id: number, bytes: number): Tags {
  if (!(chunk_id & EXTRA.header)) return { sequence, object: obj_id, chunk: chunk_id, bytes };
  const extra = {
    parent: chunk_id & EXTRA.value,
    type: obj_id >>> EXTRA.typeShift,
    shadows: (chunk_id & EXTRA.shadows) !== 0,
  };
  return { sequence, object: obj_id & EXTRA.value, chunk: 0, bytes, extra };
}

export function readTags(stored: Uint8Array, order: ByteOrder): Tags {
  const { seq_number, obj_id, chunk_id, n_bytes } = PACKED_TAGS.read(stored, 0, order);
  return unpackTags(seq_number, obj_id, chunk_id, n_bytes);
}

export function arePlausible({ sequence, object, chunk, bytes, extra }: Tags, dataBytes: number): boolean {
  if (sequence < SEQUENCES.lowest || sequence > SEQUENCES.highest || object === 0 || object >= OBJECT_IDS)
    return false;
  if (extra) return extra.type <= OBJECT_TYPE.special && extra.parent < OBJECT_IDS;
  return chunk === 0 || (bytes <= dataBytes && chunk <= EXTRA.value);
}

/** For each bit of a byte, the column parities that it takes part in. */
const COLUMNS = Array.from(
  { length: 8 },
  (_, bit) => (bit & 1 ? 2 : 1) | (bit & 2 ? 8 : 4) | (bit & 4 ? 32 : 16),
);

/** Checks tags against the Hamming code after them, and undoes one flip in place. */
export function correctTags(stored: Uint8Array, order: ByteOrder): 'clean' | 'corrected' | 'failed' {
  let {
    col_parity: columns,
    line_parity: line,
    line_parity_prime: prime,
  } = ECC_OTHER.read(stored, PACKED_TAGS.size, order);
  for (let i = 0; i < PACKED_TAGS.size; i++) {
    for (let bit = 0; stored[i] >> bit; bit++) if (stored[i] & (1 << bit)) columns ^= COLUMNS[bit];
    if (popCount(stored[i]) & 1) [line, prime] = [line ^ i, prime ^ ~i];
  }
  const flipsInCode = popCount(columns) + popCount(line) + popCount(prime);
  if (flipsInCode <= 1) return flipsInCode === 0 ? 'clean' : 'corrected';
  const bit = COLUMNS.indexOf(columns);
  if (bit < 0 || (line | 0) !== ~prime || line >>> 0 >= PACKED_TAGS.size) return 'failed';
  stored[line] ^= 1 << bit;
  return 'corrected';
}
