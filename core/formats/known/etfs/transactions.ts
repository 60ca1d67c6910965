/** A page's transaction record, and the search for where it lies. */
import { looksErased } from '../../../binary/bytes';
import { padding, struct, u16, u32, u8 } from '../../../binary/struct';
import type { Volume } from '../../../volume';
import { type Reader, readerOf } from '../../reader';
import { inSpare, inStream, PAGE_SIZES, type TaggedPages, tagOffset } from '../../model/tagged-pages';
import { FID, looksLikeTable } from './table';

/** As the driver hands it over, which is how `etfsctl` saves it and how a layout's `etfs` table exports it. */
const TRANS = struct('etfs_trans', {
  fid: u16,
  padding: padding(2),
  cluster: u32,
  nclusters: u16,
  tacode: u8,
  dacode: u8,
  sequence: u32,
});
/** Each driver has its own order in the spare. These are the two that nandtool's configs know. */
const IN_SPARE = [
  struct('spare', { status: padding(2), nclusters: u16, sequence: u32, cluster: u32, fid: u16 }),
  struct('spare', {
    status: padding(2),
    nclusters: u16,
    cluster: u32,
    ecc: padding(10),
    fid: u16,
    sequence: u32,
  }),
];
/** In the low half of `tacode` and `dacode`. Higher ones are errors of the read. */
const CODE = { corrected: 1, erased: 2, allOnes: 3 };
const MOST_FILES = 0x8000;
const MOST_FILE_BYTES = 2 ** 32;
const BLANK_PROBE_BYTES = 32;

export interface Transaction {
  readonly fid: number;
  readonly cluster: number;
  /** How many pages of this write are left, this one included. */
  readonly nclusters: number;
  readonly sequence: number;
  readonly tacode?: number;
  readonly dacode?: number;
}

export interface TransactionPlace extends TaggedPages {
  readonly record: { readonly size: number; read(stored: Uint8Array): Transaction };
}

export const hasDataError = ({ dacode = 0 }: Transaction): boolean => (dacode & 0xf) > CODE.allOnes;

/** The other fields of a blank page's record are then whatever lay in the driver's memory. */
export function isBlank({ fid, cluster, tacode = 0 }: Transaction): boolean {
  return (
    (tacode & 0xf) === CODE.erased ||
    (tacode & 0xf) === CODE.allOnes ||
    (fid === 0xffff && cluster === 0xffffffff)
  );
}

export function isPlausible(
  { fid, cluster, nclusters, tacode = 0 }: Transaction,
  dataBytes: number,
): boolean {
  const isInFile = nclusters > 0 && (cluster + nclusters) * dataBytes <= MOST_FILE_BYTES;
  return isInFile && fid > FID.root && fid < MOST_FILES && (tacode & 0xf) <= CODE.corrected;
}

function* candidates(volume: Volume): Generator<TransactionPlace> {
  const { pageSize, spare } = volume;
  for (const size of PAGE_SIZES) {
    const stride = pageSize || size + TRANS.size;
    if (size + TRANS.size <= stride && stride < 2 * size)
      yield { ...inStream(volume, size, stride), record: TRANS };
  }
  if (!spare || !PAGE_SIZES.includes(pageSize)) return;
  for (const record of [...IN_SPARE, TRANS]) {
    if (record.size <= spare.pageSize) yield { ...inSpare(volume, spare, 0), record };
  }
}

/** Whether the pages from `start` on have sound records, up to a page of the file table. */
function leadsToTable(read: Reader, place: TransactionPlace, start: number, end: number): boolean {
  const { record, stride, dataBytes } = place;
  const readTags = readerOf(place.tags);
  for (let page = start / stride, credit = 0; (page + 1) * stride <= end && credit >= 0; page++) {
    const transaction = record.read(readTags(tagOffset(place, page), record.size));
    if (isPlausible(transaction, dataBytes)) {
      if (transaction.fid === FID.table && looksLikeTable(read(page * stride, dataBytes))) return true;
      credit++;
    } else if (!isBlank(transaction) || !looksErased(read(page * stride, BLANK_PROBE_BYTES))) credit--;
  }
  return false;
}

/** It looks at the erase block at `start`, or at all of an image that has no blocks. */
export function findTransactions(volume: Volume, start: number): TransactionPlace | undefined {
  const end = Math.min(volume.size, start + (volume.blockSize || Infinity));
  return [...candidates(volume)].find((place) => leadsToTable(readerOf(volume), place, start, end));
}
