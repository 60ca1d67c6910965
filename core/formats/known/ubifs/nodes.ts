/** UBIFS's nodes. Each starts with a common header, whose CRC covers all of the node after it. */
import { alignUp, hasSignature, looksErased, signatureFlips, uint32At } from '../../../binary/bytes';
import { crc32Le } from '../../../binary/crc';
import { padding, struct, u16, u32, u64, u8 } from '../../../binary/struct';

export const NODE_MAGIC = '\x31\x18\x10\x06';
export const NODE = {
  ino: 0,
  data: 1,
  dent: 2,
  xent: 3,
  trun: 4,
  pad: 5,
  sb: 6,
  mst: 7,
  ref: 8,
  idx: 9,
  cs: 10,
};
export const GROUP = { none: 0, inside: 1, last: 2 };
export const BLOCK_BYTES = 4096;

const ALIGNMENT = 8;
/** Fills a gap that is too small for a padding node. */
const PADDING_BYTE = 0xce;
/** The CRC leaves out the magic, so the rest of a node with flips there can still be read. */
const MAGIC_FLIPS = 3;

export const CH = struct('ubifs_ch', {
  magic: u32,
  crc: u32,
  sqnum: u64,
  len: u32,
  node_type: u8,
  group_type: u8,
  padding: padding(2),
});
export const CRC_START = CH.offsetOf('sqnum');

const COMMON = { ch: padding(CH.size) };
/** The inode's number, and a word with the key's type in its top three bits, above a block's number or a name's hash. */
const KEYED = { ...COMMON, inum: u32, word: u32, unused: padding(8) };

export const INO_NODE = struct('ubifs_ino_node', {
  ...KEYED,
  creat_sqnum: u64,
  size: u64,
  atime_sec: u64,
  ctime_sec: u64,
  mtime_sec: u64,
  nsec: padding(12),
  nlink: u32,
  uid: u32,
  gid: u32,
  mode: u32,
  flags: u32,
  data_len: u32,
  rest: padding(44),
});
export const DENT_NODE = struct('ubifs_dent_node', {
  ...KEYED,
  target: u64,
  padding1: padding(1),
  type: u8,
  nlen: u16,
  cookie: u32,
});
export const DATA_NODE = struct('ubifs_data_node', { ...KEYED, size: u32, compr_type: u16, compr_size: u16 });
export const TRUN_NODE = struct('ubifs_trun_node', {
  ...COMMON,
  inum: u32,
  padding: padding(12),
  old_size: u64,
  new_size: u64,
});
/** Its first fields, like the next. */
export const SB_NODE = struct('ubifs_sb_node', {
  ...COMMON,
  padding: padding(2),
  key_hash: u8,
  key_fmt: u8,
  flags: u32,
  min_io_size: u32,
  leb_size: u32,
  leb_cnt: u32,
  max_leb_cnt: u32,
  max_bud_bytes: u64,
  log_lebs: u32,
  lpt_lebs: u32,
  orph_lebs: u32,
});
export const MST_NODE = struct('ubifs_mst_node', {
  ...COMMON,
  highest_inum: u64,
  cmt_no: u64,
  flags: u32,
  log_lnum: u32,
  root_lnum: u32,
  root_offs: u32,
  root_len: u32,
});
export const REF_NODE = struct('ubifs_ref_node', { ...COMMON, lnum: u32, offs: u32, jhead: u32 });
export const CS_NODE = struct('ubifs_cs_node', { ...COMMON, cmt_no: u64 });
export const IDX_NODE = struct('ubifs_idx_node', { ...COMMON, child_cnt: u16, level: u16 });
export const BRANCH = struct('ubifs_branch', { lnum: u32, offs: u32, len: u32, inum: u32, word: u32 });

export const nodeCrc = (covered: Uint8Array): number => crc32Le(0xffffffff, covered);

export interface Node {
  /** Where it was read. */
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly type: number;
  readonly sqnum: number;
  readonly group: number;
  readonly isSound: boolean;
}

/** The node that starts at `at`, if what lies there has a node's header. `base` is where `stored` starts. */
export function nodeAt(stored: Uint8Array, at: number, base = 0): Node | undefined {
  if (!CH.fits(stored, at)) return undefined;
  if (!hasSignature(stored, at, NODE_MAGIC) && signatureFlips(stored, at, NODE_MAGIC) > MAGIC_FLIPS)
    return undefined;
  const { crc, sqnum, len, node_type, group_type } = CH.read(stored, at);
  if (len < CH.size || at + len > stored.length) return undefined;
  const bytes = stored.subarray(at, at + len);
  const isSound = crc === nodeCrc(bytes.subarray(CRC_START));
  return { offset: base + at, bytes, type: node_type, sqnum, group: group_type, isSound };
}

/** Written bytes that are no sound node. `node` is there if they start with a header that fits them. */
export interface Junk {
  readonly offset: number;
  readonly length: number;
  readonly node?: Node;
}

function nextSoundNode(leb: Uint8Array, from: number): number {
  for (let at = from; at < leb.length; at += ALIGNMENT) {
    if (leb[at] === NODE_MAGIC.charCodeAt(0) && hasSignature(leb, at, NODE_MAGIC) && nodeAt(leb, at)?.isSound)
      return at;
  }
  return leb.length;
}

/** All that a LEB holds from `from` on, in order. */
export function* walkLeb(leb: Uint8Array, from = 0, base = 0): Generator<Node | Junk> {
  for (let at = from; at < leb.length;) {
    if (leb[at] === PADDING_BYTE && leb[at + ALIGNMENT - 1] === PADDING_BYTE) {
      at += ALIGNMENT;
      continue;
    }
    const node = nodeAt(leb, at, base);
    if (node?.isSound) {
      yield node;
      const padded =
        node.type === NODE.pad && node.bytes.length > CH.size + 3
          ? uint32At(node.bytes, CH.size, 'little')
          : 0;
      at = alignUp(at + node.bytes.length + padded, ALIGNMENT);
      continue;
    }
    const next = nextSoundNode(leb, at + ALIGNMENT);
    const end = node ? alignUp(at + node.bytes.length, ALIGNMENT) : Infinity;
    const length = Math.min(end, next) - at;
    // Nodes follow each other without a gap, so none can start in erased bytes.
    if (!looksErased(leb.subarray(at, at + CH.size)))
      yield { offset: base + at, length, node: end <= next ? node : undefined };
    at += length;
  }
}

export const isNode = (found: Node | Junk): found is Node => 'bytes' in found;
