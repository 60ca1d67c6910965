/** JFFS2's nodes. Each has a CRC of its common header, one of its own header, and one of what follows that. */
import { alignUp, BYTE_ORDERS, type ByteOrder, looksErased, uint32At } from '../../../binary/bytes';
import { crc32Le } from '../../../binary/crc';
import { padding, struct, u16, u32, u8 } from '../../../binary/struct';
import type { Extent } from '../../../volume';
import type { Reader } from '../../reader';

const MAGIC = 0x1985;
/** NOR flash clears this bit of a node's type to retire it. The CRCs were taken with it set. */
const ACCURATE = 0x2000;
const ALIGNMENT = 4;
const LARGEST_NODE = 16 * 1024 * 1024;
const SEARCH_BYTES = 4096;

export const NODETYPE = {
  dirent: 0xe001,
  inode: 0xe002,
  cleanmarker: 0x2003,
  summary: 0x2006,
  xattr: 0xe008,
  xref: 0xe009,
};

export const UNKNOWN_NODE = struct('jffs2_unknown_node', {
  magic: u16,
  nodetype: u16,
  totlen: u32,
  hdr_crc: u32,
});
const COMMON = { common: padding(UNKNOWN_NODE.size) };

export const RAW_DIRENT = struct('jffs2_raw_dirent', {
  ...COMMON,
  pino: u32,
  version: u32,
  ino: u32,
  mctime: u32,
  nsize: u8,
  type: u8,
  unused: padding(2),
  node_crc: u32,
  name_crc: u32,
});
export const RAW_INODE = struct('jffs2_raw_inode', {
  ...COMMON,
  ino: u32,
  version: u32,
  mode: u32,
  uid: u16,
  gid: u16,
  isize: u32,
  atime: u32,
  mtime: u32,
  ctime: u32,
  offset: u32,
  csize: u32,
  dsize: u32,
  compr: u8,
  usercompr: u8,
  flags: u16,
  data_crc: u32,
  node_crc: u32,
});
export const RAW_XATTR = struct('jffs2_raw_xattr', {
  ...COMMON,
  xid: u32,
  version: u32,
  xprefix: u8,
  name_len: u8,
  value_len: u16,
  data_crc: u32,
  node_crc: u32,
});
export const RAW_XREF = struct('jffs2_raw_xref', {
  ...COMMON,
  ino: u32,
  xid: u32,
  xseqno: u32,
  node_crc: u32,
});
export const RAW_SUMMARY = struct('jffs2_raw_summary', {
  ...COMMON,
  sum_num: u32,
  cln_mkr: u32,
  padded: u32,
  sum_crc: u32,
  node_crc: u32,
});

/** Where a node's CRCs are stored. That of its header covers the first `covered` bytes. */
interface CrcLayout {
  readonly size: number;
  readonly covered: number;
  readonly headerCrc: number;
  readonly dataCrc?: number;
}

const CRC_LAYOUTS: Partial<Record<number, CrcLayout>> = {
  [NODETYPE.dirent]: { size: RAW_DIRENT.size, covered: 32, headerCrc: 32, dataCrc: 36 },
  [NODETYPE.inode]: { size: RAW_INODE.size, covered: 60, headerCrc: 64, dataCrc: 60 },
  [NODETYPE.summary]: { size: RAW_SUMMARY.size, covered: 24, headerCrc: 28, dataCrc: 24 },
  [NODETYPE.xattr]: { size: RAW_XATTR.size, covered: 28, headerCrc: 28, dataCrc: 24 },
  [NODETYPE.xref]: { size: RAW_XREF.size, covered: 24, headerCrc: 24 },
};

export const jffs2Crc = (covered: Uint8Array): number => crc32Le(0, covered);

/** The magic and the type, with which a node starts. */
export function nodeStart(nodetype: number, order: ByteOrder): Uint8Array {
  return UNKNOWN_NODE.encode({ magic: MAGIC, nodetype }, order).subarray(0, UNKNOWN_NODE.offsetOf('totlen'));
}

export interface Node extends Extent {
  readonly type: number;
  /** As they were written, so with a retired node's type restored. They may be fewer than `length`. */
  readonly bytes: Uint8Array;
  readonly isRetired: boolean;
  readonly crcs?: CrcLayout;
  readonly isHeaderSound: boolean;
  readonly isSound: boolean;
}

/** The common header at the start of `stored`, if its CRC holds. */
function commonHeader(stored: Uint8Array, order: ByteOrder) {
  if (stored[order === 'little' ? 0 : 1] !== (MAGIC & 0xff) || !UNKNOWN_NODE.fits(stored)) return undefined;
  const { magic, nodetype, totlen, hdr_crc } = UNKNOWN_NODE.read(stored, 0, order);
  const type = nodetype | ACCURATE;
  const written = type === nodetype ? stored : UNKNOWN_NODE.encode({ magic, nodetype: type, totlen }, order);
  const isSound =
    magic === MAGIC && hdr_crc === jffs2Crc(written.subarray(0, UNKNOWN_NODE.offsetOf('hdr_crc')));
  return isSound && totlen >= UNKNOWN_NODE.size && totlen <= LARGEST_NODE
    ? { type, totlen, isRetired: type !== nodetype }
    : undefined;
}

export const orderOfNode = (stored: Uint8Array): ByteOrder | undefined =>
  BYTE_ORDERS.find((order) => commonHeader(stored, order));

/** What a node's last CRC covers. */
export function dataOf(
  { type, bytes, length, crcs }: Pick<Node, 'type' | 'bytes' | 'length' | 'crcs'>,
  order: ByteOrder,
): Extent {
  const offset = crcs?.size ?? length;
  if (type === NODETYPE.dirent) return { offset, length: bytes[RAW_DIRENT.offsetOf('nsize')] };
  if (type === NODETYPE.inode) return { offset, length: uint32At(bytes, RAW_INODE.offsetOf('csize'), order) };
  if (type !== NODETYPE.xattr) return { offset, length: length - offset };
  const { name_len, value_len } = RAW_XATTR.read(bytes, 0, order);
  return { offset, length: name_len + 1 + value_len };
}

export function nodeAt(read: Reader, offset: number, order: ByteOrder): Node | undefined {
  const header = commonHeader(read(offset, UNKNOWN_NODE.size), order);
  if (!header) return undefined;
  const { type, totlen: length, isRetired } = header;
  const crcs = CRC_LAYOUTS[type];
  let bytes = read(offset, crcs ? length : UNKNOWN_NODE.size);
  if (isRetired) (bytes = Uint8Array.from(bytes)).set(nodeStart(type, order));
  const holds = (at: number, { offset, length }: Extent) =>
    offset + length <= bytes.length &&
    uint32At(bytes, at, order) === jffs2Crc(bytes.subarray(offset, offset + length));
  const isHeaderSound =
    !crcs || (bytes.length >= crcs.size && holds(crcs.headerCrc, { offset: 0, length: crcs.covered }));
  const isSound =
    isHeaderSound &&
    (crcs?.dataCrc === undefined || holds(crcs.dataCrc, dataOf({ type, bytes, length, crcs }, order)));
  return { offset, length, type, bytes, isRetired, crcs, isHeaderSound, isSound };
}

export const isNode = (found: Node | Extent): found is Node => 'bytes' in found;

/** The first word from `from` on that is not `filler`. */
function skipWords(read: Reader, from: number, size: number, filler: number): number {
  for (let start = from; start < size; start += SEARCH_BYTES) {
    const bytes = read(start, SEARCH_BYTES);
    let i = 0;
    while (i < bytes.length && bytes[i] === filler) i++;
    if (i < bytes.length) return start + i - (i % ALIGNMENT);
  }
  return size;
}

/** Nodes, and as bare extents the written bytes between them. Such an extent ends where erased bytes begin. */
export function* walkNodes(read: Reader, size: number, order: ByteOrder): Generator<Node | Extent> {
  const magic = nodeStart(0, order);
  for (let at = 0; (at = skipWords(read, at, size, 0xff)) < size;) {
    const node = nodeAt(read, at, order);
    if (node) {
      yield node;
      at = alignUp(at + node.length, ALIGNMENT);
      continue;
    }
    const offset = at;
    const isJunk = (ahead: Uint8Array, i: number) =>
      ahead[i] === 0xff
        ? !looksErased(ahead.subarray(i, i + RAW_INODE.size))
        : ahead[i] !== magic[0] || !commonHeader(ahead.subarray(i), order);
    for (let i = SEARCH_BYTES; i === SEARCH_BYTES && at < size;) {
      const ahead = read(at, SEARCH_BYTES + RAW_INODE.size);
      for (i = at === offset ? ALIGNMENT : 0; i < SEARCH_BYTES && at + i < size && isJunk(ahead, i);)
        i += ALIGNMENT;
      at += i;
    }
    const length = Math.min(at, size) - offset;
    if (!looksErased(read(offset, RAW_DIRENT.size)) || length > RAW_DIRENT.size) yield { offset, length };
  }
}
