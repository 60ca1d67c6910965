/** QNX boot images: a startup program, then an image file system that is stored as it is or compressed. */
import { cString, hasSignature, u16, u32, utf8Text } from '../../bytes';
import { decompressLzo } from '../../compression/lzo';
import { blockStream, inflated, streamReader, type Reader } from '../../compression/streams';
import { decompressUcl } from '../../compression/ucl';
import type { Cursor, Finder } from '../cursor';
import type { Sighting } from '../types';
import { parseQnxTable } from './qnx-text';

/** Little-endian, then big-endian. */
export const STARTUP_MAGICS = ['\xeb\x7e\xff\x00', '\x00\xff\x7e\xeb'];
export const IMAGE_MAGIC = 'imagefs';

const STARTUP = { flags: 6, startupSize: 32, storedSize: 36, bytes: 40 };
const IMAGE = { flags: 7, directoryEnd: 12, directoryStart: 16, bytes: 20 };
const DIRENT = { inode: 4, mode: 8, offset: 24, size: 28, path: 32 };
const FILE_TYPE_MASK = 0o170000;
const REGULAR_FILE = 0o100000;
const MAX_STARTUP_BYTES = 16 * 1024 * 1024;
const MAX_IMAGE_BYTES = 96 * 1024 * 1024;
const MAX_DIRECTORY_BYTES = 4 * 1024 * 1024;
const MAX_TABLE_BYTES = 64 * 1024;

/** By bits 2 to 4 of the startup header's flags. */
const COMPRESSIONS: Readonly<Record<number, { name: string; unpack(read: Reader): Iterator<Uint8Array> }>> = {
  1: { name: 'zlib', unpack: inflated },
  2: { name: 'LZO', unpack: (read) => blockStream(read, decompressLzo) },
  3: { name: 'UCL', unpack: (read) => blockStream(read, decompressUcl) },
};

interface ImageFile {
  readonly path: string;
  readonly offset: number;
  readonly size: number;
}

function findTableFile(image: Reader): ImageFile | undefined {
  const header = image(0, IMAGE.bytes);
  if (!hasSignature(header, 0, IMAGE_MAGIC) || header[IMAGE.flags] > 0x1f) return undefined;
  const bigEndian = (header[IMAGE.flags] & 1) === 1;
  const end = u32(header, IMAGE.directoryEnd, bigEndian);
  if (end > MAX_DIRECTORY_BYTES) return undefined;
  const directory = image(0, end);

  let entry = u32(header, IMAGE.directoryStart, bigEndian);
  for (let length; (length = u16(directory, entry, bigEndian)) >= DIRENT.offset; entry += length) {
    const field = (offset: number) => u32(directory, entry + offset, bigEndian);
    if (field(DIRENT.inode) === 0 || (field(DIRENT.mode) & FILE_TYPE_MASK) !== REGULAR_FILE) continue;
    const path = cString(directory, entry + DIRENT.path, length - DIRENT.path);
    if (/(^|\/)nand_partition\.txt$/i.test(path))
      return { path, offset: field(DIRENT.offset), size: field(DIRENT.size) };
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
  const place = cursor.place('qnx', `${file.path} in a QNX IFS image${form}`, extent, whole);
  // Compression leaves pieces of the text readable, and the extent keeps them from passing for a table.
  return [{ place, entries: parseQnxTable(utf8Text(text)), notes: [], extent }];
}

export const plainIfsFinder: Finder = {
  at: [IMAGE_MAGIC],
  find: (cursor) => findIn(cursor.read, cursor, '', ({ offset, size }) => offset + size),
};

export const compressedIfsFinder: Finder = {
  at: STARTUP_MAGICS,
  find(cursor) {
    const header = cursor.read(0, STARTUP.bytes);
    const bigEndian = header[0] === 0;
    const compression = COMPRESSIONS[(header[STARTUP.flags] >> 2) & 7];
    const start = u32(header, STARTUP.startupSize, bigEndian);
    const end = u32(header, STARTUP.storedSize, bigEndian);
    if (!compression || start >= end || start > MAX_STARTUP_BYTES) return [];

    let reached = start;
    const stored: Reader = (offset, length) => {
      reached = Math.min(end, start + offset + length);
      return cursor.read(start + offset, Math.max(0, reached - start - offset));
    };
    const image = streamReader(
      compression.unpack(stored),
      MAX_IMAGE_BYTES,
      (bytes) => (cursor.spent += bytes),
    );
    return findIn(image, cursor, `, compressed with ${compression.name}`, () => reached);
  },
};
