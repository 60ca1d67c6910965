/** A summary ends an erase block and lists its nodes. Here it tells what a node was that can no longer be read. */
import { type ByteOrder, bytesAt, uint16At } from '../../../binary/bytes';
import { struct, u16, u32, u8 } from '../../../binary/struct';
import { type Node, NODETYPE, RAW_SUMMARY } from './nodes';

const SUM_INODE = struct('jffs2_sum_inode_flash', {
  nodetype: u16,
  inode: u32,
  version: u32,
  offset: u32,
  totlen: u32,
});
const SUM_DIRENT = struct('jffs2_sum_dirent_flash', {
  nodetype: u16,
  totlen: u32,
  offset: u32,
  pino: u32,
  version: u32,
  ino: u32,
  nsize: u8,
  type: u8,
});
const OTHER_ENTRY_BYTES: Partial<Record<number, number>> = { [NODETYPE.xattr]: 18, [NODETYPE.xref]: 6 };

export const SUM_MARKER = struct('jffs2_sum_marker', { offset: u32, magic: u32 });
export const SUM_MAGIC = 0x02851885;

/** `offset` counts in the block. */
export type Listed = {
  readonly offset: number;
  readonly length: number;
  readonly ino: number;
  readonly version: number;
} & ({ readonly pino?: undefined } | { readonly pino: number; readonly name: Uint8Array });

/** Its inode nodes and directory entries, and where the summary itself lies in the block. */
export function readSummary({ bytes }: Node, order: ByteOrder): { listed: Listed[]; ownOffset: number } {
  const listed: Listed[] = [];
  let at = RAW_SUMMARY.size;
  for (let left = RAW_SUMMARY.read(bytes, 0, order).sum_num; left > 0; left--) {
    const type = uint16At(bytes, at, order);
    if (type === NODETYPE.inode) {
      const { inode, version, offset, totlen } = SUM_INODE.read(bytes, at, order);
      listed.push({ ino: inode, version, offset, length: totlen });
      at += SUM_INODE.size;
    } else if (type === NODETYPE.dirent) {
      const { totlen, nsize, ...entry } = SUM_DIRENT.read(bytes, at, order);
      listed.push({
        ...entry,
        length: totlen,
        name: Uint8Array.from(bytesAt(bytes, at + SUM_DIRENT.size, nsize)),
      });
      at += SUM_DIRENT.size + nsize;
    } else at += OTHER_ENTRY_BYTES[type] ?? Infinity;
  }
  return { listed, ownOffset: SUM_MARKER.read(bytes, bytes.length - SUM_MARKER.size, order).offset };
}
