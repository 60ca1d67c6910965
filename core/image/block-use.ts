/** What becomes of a block's content when the block gets another number. */
import { BYTE_ORDERS, hasSignature, isFilledWith, looksErased, signatureOf, uint16At } from '../binary/bytes';
import { HEADER_BYTES, readEcHeader, readVidHeader } from '../formats/known/ubi/headers';
import { readerOf } from '../formats/reader';
import { readBytes } from '../source';
import type { Volume } from '../volume';

/**
 * - `empty`: erased, or formatted and free.
 * - `index`: lists other blocks by their numbers, so a move makes it wrong. Its owner scans the chip without it.
 * - `movable`: says itself where it belongs.
 * - `fixed`: anything else.
 */
export type BlockUse = 'empty' | 'index' | 'movable' | 'fixed';

/** The anchor and the data of UBI's fastmap. */
export const FASTMAP_VOLUMES = [0x7ffff000, 0x7ffff001];

const JFFS2_MAGIC = 0x1985;
/** Of a clean marker that lies in the data, where it is the block's only node. */
const JFFS2_MARKER_BYTES = 12;
const YAFFS_CHECKPOINT_MAGIC = 0x5941ff53;
/** It follows the size of its struct, and since 2012 a header of 16 bytes too. */
const YAFFS_MAGIC_OFFSETS = [4, 20];

function ubiUse(volume: Volume, start: number, vidOffset: number): BlockUse {
  const stored = readerOf(volume)(start + vidOffset, HEADER_BYTES);
  if (looksErased(stored)) return 'empty';
  return FASTMAP_VOLUMES.includes(readVidHeader(stored)?.vol_id ?? 0) ? 'index' : 'movable';
}

/** Pages of FF may still have tags. Only the first page's spare is left out, which may hold a clean marker. */
function hasBlankSpare({ spare, pageSize }: Volume, start: number, size: number): boolean {
  if (!spare) return true;
  const [firstPage, pageCount] = [Math.floor(start / pageSize), Math.floor(size / pageSize)];
  return (
    pageCount < 2 ||
    looksErased(readBytes(spare, (firstPage + 1) * spare.pageSize, (pageCount - 1) * spare.pageSize))
  );
}

export function blockUse(volume: Volume, start: number, size = volume.blockSize): BlockUse {
  const length = Math.min(size, volume.size - start);
  const head = readBytes(volume, start, HEADER_BYTES);
  const ec = readEcHeader(head);
  if (ec) return ubiUse(volume, start, ec.vid_hdr_offset);
  const isCheckpoint = BYTE_ORDERS.some((order) =>
    YAFFS_MAGIC_OFFSETS.some((offset) =>
      hasSignature(head, offset, signatureOf(YAFFS_CHECKPOINT_MAGIC, order)),
    ),
  );
  if (isCheckpoint) return 'index';
  const isJffs2 = BYTE_ORDERS.some((order) => uint16At(head, 0, order) === JFFS2_MAGIC);
  const from = isJffs2 ? JFFS2_MARKER_BYTES : 0;
  const isBlank =
    isFilledWith(head.subarray(from), 0xff) &&
    isFilledWith(readBytes(volume, start + from, length - from), 0xff);
  if (isBlank && hasBlankSpare(volume, start, length)) return 'empty';
  return isJffs2 ? 'movable' : 'fixed';
}
