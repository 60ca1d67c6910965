import { BYTE_ORDERS, type ByteOrder, isFilledWith, uint32At } from '../../../binary/bytes';
import { bytes, padding, struct, u16, u32 } from '../../../binary/struct';
import { beforeNul } from '../../../binary/text';
import { fromPosixMode, type Inode, linuxDevice, makeInode } from '../../model/files';

const OPENING_FIELDS = { type: u32, parent_obj_id: u32, sum_no_longer_used: u16, name: bytes(256) };
const OPENING = struct('yaffs_obj_hdr', OPENING_FIELDS);
const OBJ_HDR = struct('yaffs_obj_hdr', {
  ...OPENING_FIELDS,
  alignment: padding(2),
  yst_mode: u32,
  yst_uid: u32,
  yst_gid: u32,
  yst_atime: u32,
  yst_mtime: u32,
  yst_ctime: u32,
  file_size_low: u32,
  equiv_id: u32,
  alias: bytes(160),
  yst_rdev: u32,
  win_times: padding(24),
  inband_shadowed_obj_id: u32,
  inband_is_shrink: u32,
  file_size_high: u32,
  reserved: padding(4),
  shadows_obj: u32,
  is_shrink: u32,
});

export const HEADER_BYTES = OBJ_HDR.size;
export const OBJECT_TYPE = { file: 1, symlink: 2, directory: 3, hardlink: 4, special: 5 };
export const OBJECT_IDS = 2 ** 20;
const UNSET = 0xffffffff;
const TYPES: Partial<Record<number, Inode['type']>> = { 1: 'file', 2: 'symlink', 3: 'dir' };

export interface Header {
  readonly parent: number;
  readonly name: Uint8Array;
  readonly inode: Inode;
  /** Of a hard link: the object that it names. */
  readonly equivalent?: number;
  /** The object that it was renamed over. */
  readonly shadows?: number;
}

/** Printable, and then zeros. The field's last byte may be left erased. */
function isPaddedName(field: Uint8Array): boolean {
  const name = beforeNul(field);
  return (
    name.length < field.length &&
    name.every((byte) => byte >= 0x20) &&
    isFilledWith(field.subarray(name.length, -1), 0)
  );
}

const isObjectType = (type: number) => type >= OBJECT_TYPE.file && type <= OBJECT_TYPE.special;

/** The byte order in which a chunk reads as an object's header, if it does. */
export function orderOfHeader(chunk: Uint8Array): ByteOrder | undefined {
  const sum = OPENING.offsetOf('sum_no_longer_used');
  if (!OPENING.fits(chunk) || chunk[sum] !== 0xff || chunk[sum + 1] !== 0xff) return undefined;
  const order = BYTE_ORDERS.find((each) => isObjectType(uint32At(chunk, OPENING.offsetOf('type'), each)));
  if (!order || uint32At(chunk, OPENING.offsetOf('parent_obj_id'), order) >= OBJECT_IDS) return undefined;
  return isPaddedName(chunk.subarray(OPENING.offsetOf('name'), OPENING.size)) ? order : undefined;
}

/** They follow the header, each as its length, its name with a NUL, and its value. */
function readXattrs(records: Uint8Array, order: ByteOrder): Inode['xattrs'] {
  const found = [];
  for (let at = 0, length; at + 4 < records.length; at += length) {
    length = uint32At(records, at, order);
    if (length <= 4 || at + length > records.length) break;
    const record = Uint8Array.from(records.subarray(at + 4, at + length));
    const name = beforeNul(record);
    found.push({ name, value: record.subarray(name.length + 1) });
  }
  return found;
}

/** Undefined if the chunk has no object's type. */
export function readHeader(chunk: Uint8Array, number: number, order: ByteOrder): Header | undefined {
  const stored = OBJ_HDR.read(chunk, 0, order);
  if (!isObjectType(stored.type)) return undefined;
  const posix = fromPosixMode(stored.yst_mode);
  const type = TYPES[stored.type] ?? posix.type;
  const target = type === 'symlink' ? beforeNul(stored.alias).slice() : undefined;
  const high = stored.file_size_high === UNSET ? 0 : stored.file_size_high;
  const inode = makeInode({
    number,
    type,
    mode: posix.mode,
    uid: stored.yst_uid,
    gid: stored.yst_gid,
    mtime: stored.yst_mtime,
    atime: stored.yst_atime,
    ctime: stored.yst_ctime,
    target,
    size: stored.type === OBJECT_TYPE.file ? high * 2 ** 32 + stored.file_size_low : (target?.length ?? 0),
    rdev: type === 'char' || type === 'block' ? linuxDevice(stored.yst_rdev) : undefined,
    xattrs: readXattrs(chunk.subarray(HEADER_BYTES), order),
    metadata: [],
  });
  return {
    parent: stored.parent_obj_id,
    name: beforeNul(stored.name).slice(),
    inode,
    equivalent: stored.type === OBJECT_TYPE.hardlink ? stored.equiv_id : undefined,
    shadows: stored.shadows_obj > 0 && stored.shadows_obj < OBJECT_IDS ? stored.shadows_obj : undefined,
  };
}
