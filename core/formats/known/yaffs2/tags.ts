/** A chunk's packed tags, their own ECC, and the search for where they lie. */
import { popCount } from '../../../binary/bits';
import { BYTE_ORDERS, type ByteOrder, looksErased } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import { padding, struct, u32, u8 } from '../../../binary/struct';
import type { Volume } from '../../../volume';
import { bufferedReader, readerOf } from '../../model/reader';
import { inSpare, inStream, PAGE_SIZES, type TaggedPages, tagOffset } from '../../model/tagged-pages';
import { HEADER_BYTES, OBJECT_IDS, orderOfHeader } from './header';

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
export const TAGS_WITH_ECC = PACKED_TAGS.size + ECC_OTHER.size;

export const SEQUENCES = { lowest: 0x1000, highest: 0xefffff00 };
/** A header's tags repeat its parent and type, in these bits of `chunk_id` and `obj_id`. */
const EXTRA = { header: 0x80000000, shadows: 0x20000000, value: 0x0fffffff, typeShift: 28 };
/** How many chunks the places are tried on. */
const SAMPLED_CHUNKS = 64;
const LARGEST_SPARE = 2304;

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

export function arePlausible({ sequence, object, chunk, bytes }: Tags, dataBytes: number): boolean {
  const isInUse = sequence >= SEQUENCES.lowest && sequence <= SEQUENCES.highest;
  return (
    isInUse &&
    object > 0 &&
    object < OBJECT_IDS &&
    (chunk === 0 || (bytes <= dataBytes && chunk <= EXTRA.value))
  );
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

export interface TagPlace extends TaggedPages {
  readonly tagOrder: ByteOrder;
  /** An image for another processor may have its headers swapped and its tags not. */
  readonly headerOrder: ByteOrder;
  readonly hasEcc: boolean;
}

/** In the spare, at the end of the page ("in band"), or for a bare image in a spare of any size after each page. */
function* candidates(volume: Volume, opensHeader: (pages: TaggedPages) => boolean): Generator<TaggedPages> {
  const { pageSize, spare } = volume;
  for (let at = 0; spare && at + PACKED_TAGS.size <= spare.pageSize; at++) yield inSpare(volume, spare, at);
  for (const size of PAGE_SIZES) {
    yield inStream(volume, size - PACKED_TAGS.size, size);
    for (let at = 0; at < size / 8 && (pageSize === 0 || pageSize > size || !spare); at++) {
      if (pageSize <= size && !opensHeader(inStream(volume, size, size, at))) continue;
      if (pageSize > size) yield inStream(volume, size, pageSize, at);
      else
        for (let extra = at + PACKED_TAGS.size; extra <= Math.min(LARGEST_SPARE, size / 4); extra++)
          yield inStream(volume, size, size + extra, at);
    }
  }
}

/** The place and order in which most chunks, from the header at `first` on, have tags that fit them. */
export function findTags(volume: Volume, first: number): TagPlace {
  const read = bufferedReader(volume);
  const headerOrder = orderOfHeader(read(first, HEADER_BYTES)) ?? 'little';
  const readers = new Map(
    [volume, volume.spare].map((each) => [each, each === volume ? read : each && readerOf(each)]),
  );
  const tagsOf = (pages: TaggedPages, page: number) =>
    readers.get(pages.tags)?.(tagOffset(pages, page), TAGS_WITH_ECC) ?? new Uint8Array();
  const fits = (pages: TaggedPages, page: number, order: ByteOrder) => {
    const stored = tagsOf(pages, page);
    const tags = PACKED_TAGS.fits(stored) ? readTags(stored, order) : undefined;
    return (
      !!tags &&
      arePlausible(tags, pages.dataBytes) &&
      (tags.chunk === 0) === !!orderOfHeader(read(page * pages.stride, HEADER_BYTES))
    );
  };
  const opensHeader = (pages: TaggedPages) => BYTE_ORDERS.some((order) => fits(pages, 0, order));

  let best: { place: TagPlace; score: number } | undefined;
  for (const pages of candidates(volume, opensHeader)) {
    const start = first / pages.stride;
    if (!Number.isInteger(start)) continue;
    for (const tagOrder of BYTE_ORDERS) {
      let [hits, misses, checked] = [0, 0, 0];
      for (let page = start; page < start + SAMPLED_CHUNKS && misses <= 2 + hits; page++) {
        const stored = Uint8Array.from(tagsOf(pages, page));
        if (!fits(pages, page, tagOrder))
          misses += Number(!looksErased(read(page * pages.stride, HEADER_BYTES)));
        else if (++hits && stored.length === TAGS_WITH_ECC)
          checked += Number(correctTags(stored, tagOrder) !== 'failed');
      }
      const score = hits - misses + checked + Number(volume.size % pages.stride === 0) / 2;
      const place = { ...pages, tagOrder, headerOrder, hasEcc: checked > hits / 2 };
      if (hits > misses && score > (best?.score ?? 0)) best = { place, score };
    }
  }
  if (!best)
    throw new Malformed(
      "Its tags, which say what file a page belongs to, are not there. Read the chip again with each page's spare.",
    );
  return best.place;
}
