/** Writers for what no packaged tool makes: logs of changes, and QNX's images. They share no code with the readers. */
import { crc32Le } from '../../../core/binary/crc';
import { words } from '../formats/support';

const padded = (bytes: Uint8Array, size: number, fill = 0xff) =>
  Buffer.concat([bytes, Buffer.alloc(size - bytes.length, fill)]);
const inWords = (bytes: Uint8Array, fill?: number) => padded(bytes, Math.ceil(bytes.length / 4) * 4, fill);
const halves = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
export const erased = (size: number) => Buffer.alloc(size, 0xff);
const FILE = 0o100644;
export const [DIR, SYMLINK] = [0o40755, 0o120777];

/** Makes the CRCs of a little-endian JFFS2 inode or entry hold. */
export function sealJffs2(node: Buffer): Buffer {
  const [size, covered, headerCrc, dataCrc] = node[2] === 1 ? [40, 32, 32, 36] : [68, 60, 64, 60];
  node.writeUInt32LE(crc32Le(0, node.subarray(0, 8)), 8);
  node.writeUInt32LE(crc32Le(0, node.subarray(size)), dataCrc);
  node.writeUInt32LE(crc32Le(0, node.subarray(0, covered)), headerCrc);
  return node;
}

function jffs2Node(type: number, ...parts: Uint8Array[]): Buffer {
  const node = Buffer.concat([halves(0x1985, type), words(0, 0), ...parts]);
  node.writeUInt32LE(node.length, 4);
  return inWords(sealJffs2(node));
}

export function jffs2Name(version: number, name: string | Buffer, ino: number, parent = 1): Buffer {
  const bytes = Buffer.from(name);
  return jffs2Node(0xe001, words(parent, version, ino, version, bytes.length, 0, 0), bytes);
}

export function jffs2Write(
  ino: number,
  version: number,
  size: number,
  { at = 0, text = '', mode = FILE, compr = 0, unpacked = -1 } = {},
): Buffer {
  const length = unpacked < 0 ? text.length : unpacked;
  return jffs2Node(
    0xe002,
    words(ino, version, mode, 0, size, version, version, version, at, text.length, length, compr, 0, 0),
    Buffer.from(text),
  );
}

/** Makes a UBIFS node's CRC hold. */
export function sealUbifs(node: Buffer): Buffer {
  node.writeUInt32LE(crc32Le(0xffffffff, node.subarray(8)), 4);
  return node;
}

export function ubifsNode(type: number, sqnum: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const node = sealUbifs(Buffer.concat([words(0x06101831, 0, sqnum, 0, 24 + body.length, type), body]));
  return padded(node, Math.ceil(node.length / 8) * 8, 0);
}

/** Views of an image's nodes, which start with `magic` and have their length `lengthAt` bytes in. */
function nodesIn(image: Buffer, magic: string, lengthAt: number): Buffer[] {
  const nodes: Buffer[] = [];
  for (let at = -1; (at = image.indexOf(magic, at + 1, 'hex')) >= 0;) {
    if (at % 4 === 0) nodes.push(image.subarray(at, at + image.readUInt32LE(at + lengthAt)));
  }
  return nodes;
}

export const ubifsNodes = (image: Buffer) => nodesIn(image, '31181006', 16);
export const jffs2Nodes = (image: Buffer) => [
  ...nodesIn(image, '851901e0', 4),
  ...nodesIn(image, '851902e0', 4),
];

/** Makes the CRC of either of UBI's headers hold. */
export function sealUbi(header: Buffer): void {
  header.writeUInt32BE(crc32Le(0xffffffff, header.subarray(0, 60)), 60);
}

export interface Chunk {
  readonly bytes: Buffer;
  readonly tags: [object: number, chunk: number, bytes: number];
}

/** With the tags in which Linux repeats the type and the parent. */
export function yaffsHeader(id: number, name: string, { parent = 1, size = 0, isDir = false } = {}): Chunk {
  const type = isDir ? 3 : 1;
  const fields = [words(type, parent), erased(2), padded(Buffer.from(name), 256, 0), erased(2)];
  const bytes = Buffer.concat([...fields, words(isDir ? DIR : FILE, 0, 0, 9, 9, 9, size)]);
  return { bytes, tags: [id | (type << 28), 0x80000000 | parent, size] };
}

export const yaffsData = (id: number, chunk: number, text: string): Chunk => ({
  bytes: Buffer.from(text),
  tags: [id, chunk, text.length],
});

/** Blocks of 8 pages, in the order given, each with its sequence number. Tags have no ECC. */
export function yaffsImage(
  blocks: [sequence: number, ...Chunk[]][],
  { dataBytes = 2048, stride = 2112, tagsAt = 2050 } = {},
): Buffer {
  const pageOf = (sequence: number, { bytes, tags }: Chunk) =>
    padded(
      Buffer.concat([padded(padded(bytes, dataBytes), tagsAt), words(0x1000 + sequence, ...tags)]),
      stride,
    );
  return Buffer.concat(
    blocks.map(([sequence, ...chunks]) =>
      padded(Buffer.concat(chunks.map((chunk) => pageOf(sequence, chunk))), 8 * stride),
    ),
  );
}

/** A QNX image file system. A member is a file's bytes, a link's target, or null for a folder. */
export function imagefs(members: Record<string, Buffer | string | null>): Buffer {
  const DATA_START = 1024;
  const data: Buffer[] = [];
  const entries = Object.entries({ '': null, ...members }).map(([path, member], i) => {
    const attr = words(
      0,
      i + 1,
      member === null ? DIR : typeof member === 'string' ? SYMLINK : FILE,
      20,
      10,
      1234,
    );
    let rest = Buffer.from(`${path}\0`);
    if (typeof member === 'string')
      rest = Buffer.concat([halves(rest.length, member.length), rest, Buffer.from(`${member}\0`)]);
    else if (member) {
      rest = Buffer.concat([words(DATA_START + Buffer.concat(data).length, member.length), rest]);
      data.push(inWords(member, 0));
    }
    const entry = inWords(Buffer.concat([attr, rest]), 0);
    entry.writeUInt16LE(entry.length);
    return entry;
  });
  const directory = Buffer.concat([padded(Buffer.from('imagefs\x04'), 92, 0), ...entries, words(0)]);
  const image = Buffer.concat([padded(directory, DATA_START, 0), ...data, words(0)]);
  image.set(words(image.length, directory.length, 92), 8);
  const sum = new Int32Array(Uint8Array.from(image).buffer).reduce((so, word) => (so + word) | 0);
  image.set(words(-sum), image.length - 4);
  return image;
}
