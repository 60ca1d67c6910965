/** The nodes that make up files, in a form that no longer needs their bytes. */
import { bytesAt, uint32At } from '../../../binary/bytes';
import { unlessMalformed } from '../../../binary/malformed';
import type { Run } from '../../../volume';
import { fromPosixMode, type Inode, linuxDevice, makeInode } from '../../model/files';
import { BLOCK_BYTES, DATA_NODE, DENT_NODE, INO_NODE, NODE, type Node, TRUN_NODE } from './nodes';

export const KEY_TYPE_SHIFT = 29;
const KEY_VALUE = 2 ** KEY_TYPE_SHIFT - 1;
const INODE_FLAGS = { xattr: 0x20, encrypted: 0x40 };
/** By `compr_type`. */
const CODECS = ['none', 'lzo', 'deflate', 'zstd'];

export interface Key {
  readonly inum: number;
  readonly word: number;
}

export const compareKeys = (a: Key, b: Key): number => a.inum - b.inum || a.word - b.word;
export const blockOffset = ({ word }: Key): number => (word & KEY_VALUE) * BLOCK_BYTES;

interface Common extends Key {
  readonly sqnum: number;
  /** Of the node. */
  readonly offset: number;
  readonly length: number;
  /** A scan found it in the place of something lost, so a newer one may be gone. */
  readonly isGuess?: boolean;
}

export interface InodeLeaf extends Common {
  readonly kind: 'inode';
  readonly inode: Inode;
  readonly created: number;
  /** Of an inode that holds an extended attribute. */
  readonly value?: Uint8Array;
  readonly isEncrypted: boolean;
}

export interface EntryLeaf extends Common {
  readonly kind: 'entry' | 'xattr';
  readonly name: Uint8Array;
  readonly target: number;
}

export type Leaf =
  | InodeLeaf
  | EntryLeaf
  | (Common & { readonly kind: 'data'; readonly run: Run })
  | (Common & { readonly kind: 'truncation'; readonly size: number });

function inodeLeaf({ bytes, offset, sqnum }: Node): InodeLeaf {
  const stored = INO_NODE.read(bytes);
  const { inum, word, size, uid, gid, nlink, flags } = stored;
  const data = bytesAt(bytes, INO_NODE.size, stored.data_len);
  const { type, mode } = fromPosixMode(stored.mode);
  const isEncrypted = (flags & INODE_FLAGS.encrypted) !== 0;
  const { length } = bytes;
  const inode = makeInode({
    number: inum,
    type,
    size,
    mode,
    uid,
    gid,
    nlink,
    mtime: stored.mtime_sec,
    atime: stored.atime_sec,
    ctime: stored.ctime_sec,
    rdev: type === 'char' || type === 'block' ? linuxDevice(uint32At(data, 0, 'little')) : undefined,
    target: type === 'symlink' && !isEncrypted ? Uint8Array.from(data) : undefined,
    metadata: [{ offset, length, checksum: 'holds' }],
    unreadable: isEncrypted && type !== 'dir' ? 'encrypted' : undefined,
  });
  const value = flags & INODE_FLAGS.xattr ? Uint8Array.from(data) : undefined;
  return {
    kind: 'inode',
    inum,
    word,
    sqnum,
    offset,
    length,
    inode,
    created: stored.creat_sqnum,
    value,
    isEncrypted,
  };
}

function dataLeaf({ bytes: { length }, bytes, offset, sqnum }: Node): Leaf {
  const { inum, word, size, compr_type } = DATA_NODE.read(bytes);
  const [at, storedLength] = [offset + DATA_NODE.size, length - DATA_NODE.size];
  const codec = CODECS[compr_type] ?? `UBIFS compressor ${compr_type}`;
  const unitLength = Math.min(size, BLOCK_BYTES);
  const run: Run =
    codec === 'none'
      ? { kind: 'copied', offset: at, length: Math.min(unitLength, storedLength), checksum: 'holds' }
      : {
          kind: 'decoded',
          offset: at,
          length: unitLength,
          checksum: 'holds',
          codec,
          storedLength,
          unitLength,
          skip: 0,
        };
  return { kind: 'data', inum, word, sqnum, offset, length, run };
}

/** Undefined for a node of another type. */
export function leafOf(node: Node): Leaf | undefined {
  const { bytes, offset, sqnum, type } = node;
  const { length } = bytes;
  return unlessMalformed((): Leaf | undefined => {
    if (type === NODE.ino) return inodeLeaf(node);
    if (type === NODE.data) return dataLeaf(node);
    if (type === NODE.trun) {
      const { inum, new_size } = TRUN_NODE.read(bytes);
      return { kind: 'truncation', inum, word: 0, sqnum, offset, length, size: new_size };
    }
    if (type !== NODE.dent && type !== NODE.xent) return undefined;
    const { inum, word, target, nlen } = DENT_NODE.read(bytes);
    const name = bytesAt(bytes, DENT_NODE.size, nlen).slice();
    return { kind: type === NODE.dent ? 'entry' : 'xattr', inum, word, sqnum, offset, length, name, target };
  });
}
