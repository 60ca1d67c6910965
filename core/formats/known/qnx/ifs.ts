import { BYTE_ORDERS, bytesAt, hasSignature, signatureOf, uint16At, uint8At } from '../../../binary/bytes';
import { chars, padding, struct, u16, u32, u8 } from '../../../binary/struct';
import { beforeNul, utf8Text } from '../../../binary/text';
import { inflated } from '../../compression/deflate';
import { blockStream, streamReader } from '../../compression/streams';
import type { Reader } from '../../reader';
import type { Cursor, Finder, Sighting } from '../../model/table';
import { parsePartitionList } from './partition-list';

export const STARTUP_MAGICS = BYTE_ORDERS.map((order) => signatureOf(0x00ff7eeb, order));
export const IMAGE_MAGIC = 'imagefs';

/** Its first fields. */
export const STARTUP_HEADER = struct('startup_header', {
  signature: u32,
  version: u16,
  flags1: u8,
  flags2: u8,
  header_size: u16,
  machine: u16,
  addresses: padding(20),
  startup_size: u32,
  stored_size: u32,
});

/** Its first fields. */
export const IMAGE_HEADER = struct('image_header', {
  signature: chars(7),
  flags: u8,
  image_size: u32,
  hdr_dir_size: u32,
  dir_offset: u32,
});

/** Opens each entry of the directory. A `size` of 0 ends the directory. */
export const IMAGE_ATTR = struct('image_attr', {
  size: u16,
  extattr_offset: u16,
  ino: u32,
  mode: u32,
  gid: u32,
  uid: u32,
  mtime: u32,
});

/** The entry of a regular file. Its path follows. */
export const IMAGE_FILE = struct('image_file', { attr: IMAGE_ATTR.field, offset: u32, size: u32 });

export const IMAGE_FLAGS = { bigEndian: 0x01, all: 0x1f };
const [S_IFMT, S_IFREG] = [0o170000, 0o100000];
const MAX_STARTUP_BYTES = 16 * 1024 * 1024;
const MAX_IMAGE_BYTES = 96 * 1024 * 1024;
const MAX_DIRECTORY_BYTES = 4 * 1024 * 1024;
const MAX_TABLE_BYTES = 64 * 1024;

/** By bits 2 to 4 of `flags1`. */
const COMPRESSIONS: Readonly<Record<number, { name: string; unpack(read: Reader): Iterator<Uint8Array> }>> = {
  1: { name: 'zlib', unpack: inflated },
  2: { name: 'LZO', unpack: (read) => blockStream(read, 'lzo') },
  3: { name: 'UCL', unpack: (read) => blockStream(read, 'ucl') },
};

interface ImageFile {
  readonly path: string;
  readonly offset: number;
  readonly size: number;
}

function findTableFile(image: Reader): ImageFile | undefined {
  const header = image(0, IMAGE_HEADER.size);
  const flags = uint8At(header, IMAGE_HEADER.offsetOf('flags'));
  if (!hasSignature(header, 0, IMAGE_MAGIC) || flags > IMAGE_FLAGS.all) return undefined;
  const order = flags & IMAGE_FLAGS.bigEndian ? 'big' : 'little';
  const { hdr_dir_size, dir_offset } = IMAGE_HEADER.read(header, 0, order);
  if (hdr_dir_size > MAX_DIRECTORY_BYTES) return undefined;
  const directory = image(0, hdr_dir_size);

  for (
    let at = dir_offset, length;
    (length = uint16At(directory, at, order)) >= IMAGE_ATTR.size;
    at += length
  ) {
    const entry = bytesAt(directory, at, length);
    const { ino, mode } = IMAGE_ATTR.read(entry, 0, order);
    if (ino === 0 || (mode & S_IFMT) !== S_IFREG) continue;
    const path = utf8Text(beforeNul(entry.subarray(IMAGE_FILE.size)));
    if (/(^|\/)nand_partition\.txt$/i.test(path)) return { ...IMAGE_FILE.read(entry, 0, order), path };
  }
  return undefined;
}

function findIn(
  image: Reader,
  cursor: Cursor,
  form: string,
  storedReach: (file: ImageFile) => number,
): Sighting[] {
  const file = findTableFile(image);
  if (!file || file.size > MAX_TABLE_BYTES || file.offset > MAX_IMAGE_BYTES) return [];
  const text = image(file.offset, file.size);
  const whole = text.length === file.size ? undefined : false;
  const extent = storedReach(file);
  const place = cursor.place(`${file.path} in a QNX IFS image${form}`, extent, whole);
  // Compression leaves pieces of the text readable, and the extent keeps them from passing for a table.
  return [{ place, entries: parsePartitionList(utf8Text(text)), extent }];
}

export const plainIfsFinder: Finder = {
  at: [IMAGE_MAGIC],
  find: (cursor) => findIn(cursor.read, cursor, '', ({ offset, size }) => offset + size),
};

export const compressedIfsFinder: Finder = {
  at: STARTUP_MAGICS,
  find(cursor) {
    const header = cursor.read(0, STARTUP_HEADER.size);
    const order = BYTE_ORDERS[STARTUP_MAGICS.findIndex((magic) => hasSignature(header, 0, magic))];
    const { flags1, startup_size: start, stored_size: end } = STARTUP_HEADER.read(header, 0, order);
    const compression = COMPRESSIONS[(flags1 >> 2) & 7];
    if (!compression || start >= end || start > MAX_STARTUP_BYTES) return [];

    let reached = start;
    const stored: Reader = (offset, length) => {
      reached = Math.min(end, start + offset + length);
      return cursor.read(start + offset, Math.max(0, reached - start - offset));
    };
    const image = streamReader(compression.unpack(stored), MAX_IMAGE_BYTES, cursor.charge);
    return findIn(image, cursor, `, compressed with ${compression.name}`, () => reached);
  },
};
