/** The files of an image file system, which may follow a startup program and may then be packed. */
import {
  BYTE_ORDERS,
  type ByteOrder,
  bytesAt,
  hasSignature,
  uint16At,
  uint32At,
} from '../../../binary/bytes';
import { Malformed, unlessMalformed } from '../../../binary/malformed';
import { struct, u16, u32 } from '../../../binary/struct';
import { beforeNul } from '../../../binary/text';
import { finding } from '../../../findings';
import { LIMITS } from '../../../limits';
import { type DecodedRun, isRuined, type Run, sliceVolume, type Volume } from '../../../volume';
import { unpack } from '../../compression';
import { GZIP_MAGIC } from '../../compression/deflate';
import { unpackedVolume } from '../../compression/units';
import { type Member, treeOfMembers } from '../../model/container';
import { type Doubt, type FileSystem, fromPosixMode, type Inode } from '../../model/files';
import { bytesOf, readerOf } from '../../reader';
import { soundBytes } from '../../model/records';
import {
  IMAGE_ATTR,
  IMAGE_FILE,
  IMAGE_FLAGS,
  IMAGE_HEADER,
  IMAGE_MAGIC,
  STARTUP_HEADER,
  STARTUP_MAGICS,
} from './ifs';

/** The path follows each, and a link's target lies `sym_offset` bytes into that. */
const IMAGE_SYMLINK = struct('image_symlink', { attr: IMAGE_ATTR.field, sym_offset: u16, sym_size: u16 });
const IMAGE_DEVICE = struct('image_device', { attr: IMAGE_ATTR.field, dev: u32, rdev: u32 });
/** Some boards have a jump before the startup header. */
const STARTUP_OFFSETS = [0, 8];
/** By bits 2 to 4 of `flags1`. */
const CODECS = ['none', 'zlib', 'lzo', 'ucl'];
const BLOCK_BYTES = 0x10000;
/** The bits above them are flags. */
const INODE_NUMBERS = 2 ** 29;
const HAS_OTHER_TRAILER = 0x10;
const SUMMED_AT_ONCE = 1024 * 1024;

function unitAt(volume: Volume, codec: string, offset: number, input: Uint8Array, most: number): DecodedRun {
  const { output, consumed: storedLength } = unpack(codec, input, most);
  const { length } = output;
  const checksum = codec === 'zlib' || codec === 'gzip' ? 'holds' : undefined;
  return { kind: 'decoded', codec, offset, length, storedLength, unitLength: length, skip: 0, checksum };
}

/** A block that is ruined has no known length, so nothing after it can be placed. */
function packedBlocks(volume: Volume, codec: string, start: number, end: number): Run[] {
  const runs: Run[] = [];
  for (let at = start, total = 0; at + 2 <= end && total < LIMITS.unpackedUnitBytes;) {
    const cause = { offset: at, length: 2 + uint16At(bytesOf(volume, at, 2), 0, 'big') };
    const stored = soundBytes(volume, at, cause.length);
    if (stored?.length === 2) break;
    const run =
      stored && unlessMalformed(() => unitAt(volume, codec, at + 2, stored.subarray(2), BLOCK_BYTES));
    if (!run) return [...runs, { kind: 'lost', length: LIMITS.unpackedUnitBytes, cause }];
    runs.push({ ...run, storedLength: cause.length - 2 });
    [at, total] = [at + cause.length, total + run.length];
  }
  return runs;
}

/** The image file system in `volume`, and how much of the volume it takes if the startup header says so. */
function openImage(volume: Volume): { image: Volume; length?: number } {
  const head = readerOf(volume)(0, 2 * STARTUP_HEADER.size);
  for (const at of STARTUP_OFFSETS) {
    const order = BYTE_ORDERS[STARTUP_MAGICS.findIndex((magic) => hasSignature(head, at, magic))];
    if (!order) continue;
    const { flags1, startup_size, stored_size } = STARTUP_HEADER.read(head, at, order);
    const [start, end] = [at + startup_size, Math.min(volume.size, at + stored_size)];
    const codec = CODECS[(flags1 >> 2) & 7];
    if (start >= end || isRuined(volume, at, STARTUP_HEADER.size))
      throw new Malformed('Its startup header is damaged.');
    if (!codec) throw new Malformed(`Its compression, number ${(flags1 >> 2) & 7}, is not supported.`);
    if (codec === 'none') return { image: sliceVolume(volume, start, end - start), length: end };
    if (codec !== 'zlib')
      return { image: unpackedVolume(volume, packedBlocks(volume, codec, start, end)), length: end };
    const input = bytesOf(volume, start, Math.min(end - start, LIMITS.unpackedUnitBytes));
    const run = unitAt(
      volume,
      hasSignature(input, 0, GZIP_MAGIC) ? 'gzip' : codec,
      start,
      input,
      LIMITS.unpackedUnitBytes,
    );
    return { image: unpackedVolume(volume, [run]), length: end };
  }
  return { image: volume };
}

/** Its last word makes all words add up to zero. That is too weak to vouch for them, but may speak against them. */
function failsItsSum(image: Volume, size: number, order: ByteOrder): boolean {
  if (size % 4 !== 0 || size > image.size) return false;
  let sum = 0;
  for (let done = 0; done < size; done += SUMMED_AT_ONCE) {
    const piece = bytesOf(image, done, Math.min(SUMMED_AT_ONCE, size - done));
    for (let at = 0; at < piece.length; at += 4) sum = (sum + uint32At(piece, at, order)) | 0;
  }
  return sum !== 0 && !isRuined(image, 0, size);
}

function memberOf(entry: Uint8Array, offset: number, order: ByteOrder, doubt?: Doubt): Member {
  const { ino, mode, uid, gid, mtime } = IMAGE_ATTR.read(entry, 0, order);
  const metadata = [{ offset, length: entry.length }];
  const inode: Inode = {
    number: ino % INODE_NUMBERS,
    ...fromPosixMode(mode),
    size: 0,
    uid,
    gid,
    mtime,
    metadata,
    doubt,
  };
  const pathAt = (at: number) => beforeNul(entry.subarray(at));
  if (inode.type === 'dir') return { path: pathAt(IMAGE_ATTR.size), inode };
  if (inode.type === 'file') {
    const { offset: start, size } = IMAGE_FILE.read(entry, 0, order);
    return {
      path: pathAt(IMAGE_FILE.size),
      inode: { ...inode, size, runs: [{ kind: 'copied', offset: start, length: size }] },
    };
  }
  if (inode.type === 'symlink') {
    const { sym_offset, sym_size } = IMAGE_SYMLINK.read(entry, 0, order);
    const target = beforeNul(bytesAt(entry, IMAGE_SYMLINK.size + sym_offset, sym_size));
    return { path: pathAt(IMAGE_SYMLINK.size), inode: { ...inode, size: target.length, target } };
  }
  const { rdev } = IMAGE_DEVICE.read(entry, 0, order);
  const isDevice = inode.type === 'char' || inode.type === 'block';
  return {
    path: pathAt(IMAGE_DEVICE.size),
    inode: { ...inode, rdev: isDevice ? [(rdev >> 10) & 0x3f, rdev & 0x3ff] : undefined },
  };
}

export function readIfs(volume: Volume): FileSystem {
  const { image, length } = openImage(volume);
  const header = soundBytes(image, 0, IMAGE_HEADER.size);
  const flags = header?.[IMAGE_HEADER.offsetOf('flags')] ?? Infinity;
  if (!header || !hasSignature(header, 0, IMAGE_MAGIC) || flags > IMAGE_FLAGS.all)
    throw new Malformed('The header of its image file system is damaged.');
  const order = flags & IMAGE_FLAGS.bigEndian ? 'big' : 'little';
  const { image_size, hdr_dir_size, dir_offset } = IMAGE_HEADER.read(header, 0, order);
  if (dir_offset < IMAGE_HEADER.size || dir_offset > hdr_dir_size || hdr_dir_size > image_size)
    throw new Malformed('The header of its image file system is damaged.');
  const fails = !(flags & HAS_OTHER_TRAILER) && failsItsSum(image, image_size, order);
  const doubt: Doubt | undefined = fails ? { reason: 'failed-checksum' } : undefined;

  const members: Member[] = [];
  // Each entry gives the place of the next, so nothing after a ruined one can be found.
  const isWhole = unlessMalformed(() => {
    const read = (at: number, bytes: number) => soundBytes(image, at, bytes) ?? new Uint8Array();
    for (
      let at = dir_offset, size;
      at < hdr_dir_size && (size = uint16At(read(at, 2), 0, order)) > 0;
      at += size
    ) {
      const entry = read(at, size);
      if (IMAGE_ATTR.read(entry, 0, order).ino !== 0) members.push(memberOf(entry, at, order, doubt));
    }
    return true;
  });
  return {
    type: 'ifs',
    stored: image,
    length: length ?? Math.min(image_size, volume.size),
    ...treeOfMembers(members),
    findings: isWhole ? [] : [finding('records-lost', { format: 'QNX IFS', count: 1 })],
  };
}
