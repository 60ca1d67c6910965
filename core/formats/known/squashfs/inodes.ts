import { uint32At, uint64At } from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { utf8Bytes } from '../../../binary/text';
import { LIMITS } from '../../../limits';
import { isRuined, type Run } from '../../../volume';
import { type Inode, linuxDevice, makeInode, type Metadata } from '../../model/files';
import { bytesOf } from '../../reader';
import { Cursor, type Image, LostBlock, type Place } from './image';
import { FRAGMENT_ENTRY, XATTR_ID } from './structs';

const NONE = 0xffffffff;
const BLOCK_IS_PLAIN = 1 << 24;
const EXTENDED_SYMLINK = 10;
/** Of version 3: the group has the owner's number. */
const SAME_GROUP = 255;
const XATTR = {
  prefixes: ['user.', 'trusted.', 'security.'],
  isReference: 0x100,
  most: 1024,
  valueBytes: 65536,
};

export interface Read {
  readonly inode: Inode;
  /** Of a folder. `size` counts three bytes too many. */
  readonly listing?: Place & { readonly size: number };
}

function dataRun(image: Image, offset: number, word: number, length: number, skip?: number): Run {
  const storedLength = word % BLOCK_IS_PLAIN;
  if (storedLength === 0) return { kind: 'hole', length };
  if (word & BLOCK_IS_PLAIN) return { kind: 'copied', offset: offset + (skip ?? 0), length };
  const isUnitBound = skip !== undefined;
  return {
    kind: 'decoded',
    offset,
    length,
    storedLength,
    codec: image.codec,
    checksum: image.isChecked ? 'holds' : undefined,
    unitLength: isUnitBound ? image.fields.block_size : length,
    isUnitBound,
    skip: skip ?? 0,
  };
}

/** Whole blocks, and then perhaps a tail, which lies with other files' in a fragment. */
function fileRuns(image: Image, cursor: Cursor, stored: Record<string, number>, metadata: Metadata[]): Run[] {
  const { block_size, fragment_table_start } = image.fields;
  const { file_size: size, fragment } = stored;
  if (size > LIMITS.fileBytes) throw new Malformed('A file has an absurd size.');
  const count = (fragment === NONE ? Math.ceil : Math.floor)(size / block_size);
  const sizes = cursor.take(4 * count);
  let offset = stored.start_block;
  const runs = Array.from({ length: count }, (_, i) => {
    const word = uint32At(sizes, 4 * i, image.order);
    const run = dataRun(image, offset, word, Math.min(block_size, size - i * block_size));
    offset += word % BLOCK_IS_PLAIN;
    return run;
  });
  const length = size - count * block_size;
  if (length <= 0) return runs;
  try {
    const entry = image.entry(fragment_table_start, fragment, 16);
    const { start_block, size: word } = entry.read(FRAGMENT_ENTRY);
    metadata.push(...entry.metadata);
    return [
      ...runs,
      word === 0 ? { kind: 'lost', length } : dataRun(image, start_block, word, length, stored.offset),
    ];
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return [...runs, { kind: 'lost', length, cause: error instanceof LostBlock ? error.where : undefined }];
  }
}

function readOwner(image: Image, uid: number, guid: number): Pick<Inode, 'uid' | 'gid'> {
  const { fields, order, volume } = image;
  if ('id_table_start' in fields) {
    const id = (index: number) => uint32At(image.entry(fields.id_table_start, index, 4).take(4), 0, order);
    return { uid: id(uid), gid: id(guid) };
  }
  const id = (offset: number) => {
    const stored = bytesOf(volume, offset, 4);
    if (isRuined(volume, offset, 4)) throw new Malformed('Its table of owners is damaged.');
    return uint32At(stored, 0, order);
  };
  const owner = id(fields.uid_start + 4 * uid);
  return { uid: owner, gid: guid === SAME_GROUP ? owner : id(fields.guid_start + 4 * guid) };
}

function readXattrs(image: Image, number: number): Inode['xattrs'] {
  const { fields, order, volume } = image;
  if (number === NONE || !('xattr_id_table_start' in fields) || fields.xattr_id_table_start > volume.size)
    return undefined;
  const table = uint64At(bytesOf(volume, fields.xattr_id_table_start, 8), 0, order);
  const { xattr, count } = image.entry(fields.xattr_id_table_start + 16, number, 16).read(XATTR_ID);
  const cursor = new Cursor(image, image.placeOf(table, xattr));
  const valueAt = (at: Cursor) =>
    Uint8Array.from(at.take(Math.min(XATTR.valueBytes, at.read({ vsize: 32 }).vsize)));
  return Array.from({ length: Math.min(count, XATTR.most) }, () => {
    const { type, size } = cursor.read({ type: 16, size: 16 });
    const name = Uint8Array.from([...utf8Bytes(XATTR.prefixes[type & 0xff] ?? ''), ...cursor.take(size)]);
    const value = valueAt(cursor);
    if (!(type & XATTR.isReference)) return { name, value };
    return { name, value: valueAt(new Cursor(image, image.placeOf(table, uint64At(value, 0, order)))) };
  });
}

/** A reader of inodes, which leaves its cursor after each. */
export function inodeReader(image: Image): (cursor: Cursor) => Read {
  const owners = new Map<number, Pick<Inode, 'uid' | 'gid'> | undefined>();
  return (cursor) => {
    const base = cursor.read(image.version.base);
    const [type, fields] = image.version.inodes[base.inode_type] ?? [];
    if (!type || !fields) throw new Malformed('An inode has an unknown type.');
    const stored = cursor.read(fields);
    const more: Metadata[] = [];
    const runs = type === 'file' ? fileRuns(image, cursor, stored, more) : undefined;
    const target =
      type === 'symlink'
        ? Uint8Array.from(cursor.take(Math.min(stored.symlink_size, LIMITS.pathLength)))
        : undefined;
    const { xattr = NONE } = base.inode_type === EXTENDED_SYMLINK ? cursor.read({ xattr: 32 }) : stored;
    const metadata = [...cursor.metadata, ...more];

    const key = base.uid * 0x10000 + base.guid;
    if (!owners.has(key))
      owners.set(
        key,
        unlessMalformed(() => readOwner(image, base.uid, base.guid)),
      );
    const owner = owners.get(key);
    const attributes = unlessMalformed(() => ({ xattrs: readXattrs(image, xattr) }));
    const inode = makeInode({
      number: base.inode_number,
      type,
      mode: base.mode & 0o7777,
      mtime: base.mtime,
      nlink: stored.nlink ?? 1,
      uid: owner?.uid ?? 0,
      gid: owner?.gid ?? 0,
      xattrs: attributes?.xattrs,
      runs,
      target,
      metadata,
      size: stored.file_size ?? target?.length ?? 0,
      rdev: 'rdev' in stored ? linuxDevice(stored.rdev) : undefined,
      doubt: owner && attributes ? undefined : { reason: 'lost-attributes' },
    });
    if (type !== 'dir') return { inode };
    // The index of a large folder only speeds up a search.
    for (let i = 0; i < (stored.i_count ?? 0); i++) {
      const { size } = cursor.read({ index: 32, start_block: 32, size: image.fields.s_major === 3 ? 8 : 32 });
      cursor.take((size % 256) + 1);
    }
    const block = image.fields.directory_table_start + stored.start_block;
    return { inode, listing: { block, offset: stored.offset, size: stored.file_size } };
  };
}
