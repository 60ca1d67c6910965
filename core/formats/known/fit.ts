/**
 * U-Boot's flattened image tree: a device tree whose node "images" holds kernels, trees and RAM disks.
 *
 * Reference: U-Boot, doc/usage/fit.
 * Limits: hashes are checked, and signatures are not.
 */
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { areUint8ArraysEqual } from 'uint8array-extras';
import { uint32At } from '../../binary/bytes';
import { Malformed } from '../../binary/malformed';
import { beforeNul, utf8Text } from '../../binary/text';
import { LIMITS } from '../../limits';
import type { Extent, Volume } from '../../volume';
import { type Checksum, crcOver, imageCrc } from '../model/checksum';
import { container, plainFile, stateOf } from '../model/container';
import type { FileSystem } from '../model/files';
import { type Format, magicsAt } from '../model/format';
import { bytesOf, readerOf } from '../reader';
import { FDT_HEADER, FDT_MAGIC, type FdtNode, fdtSize, parseFdt } from './device-tree/fdt';
import { extentOf, numberIn } from './device-tree/fit-images';

const DIGESTS = new Map<string, (bytes: Uint8Array) => Uint8Array>(
  Object.entries({ md5, sha1, sha256, sha384, sha512 }),
);
/** Enough for the nodes before the first image. */
const OPENING_BYTES = 4096;
const EXTERNAL_TREE_BYTES = 64 * 1024;

const imagesNode = (blob: Uint8Array) => parseFdt(blob).root.children.find(({ name }) => name === 'images');
const isFit = (head: Uint8Array) => fdtSize(head) !== undefined && imagesNode(head) !== undefined;

function checksumsOf(
  volume: Volume,
  blob: Uint8Array,
  image: FdtNode,
  { offset, length }: Extent,
): Checksum[] {
  return image.children.flatMap(({ name: node, properties }): Checksum | [] => {
    const [algorithm, value] = [
      utf8Text(beforeNul(properties.get('algo') ?? new Uint8Array())),
      properties.get('value'),
    ];
    const digest = DIGESTS.get(algorithm);
    if (!node.startsWith('hash') || !value || (!digest && algorithm !== 'crc32')) return [];
    const name = 'FIT image';
    if (offset + length > volume.size || length > LIMITS.unpackedUnitBytes)
      return { name, offset: Math.min(offset, volume.size), length: 0, state: 'cut' };
    if (digest)
      return {
        name,
        offset,
        length,
        state: areUint8ArraysEqual(digest(bytesOf(volume, offset, length)), value) ? 'holds' : 'fails',
      };
    const place = { offset, length, storedAt: value.byteOffset - blob.byteOffset, order: 'big' } as const;
    return imageCrc(name, place, crcOver(volume, offset, length) ^ uint32At(value, 0, 'big'));
  });
}

function readImages(volume: Volume) {
  const size = fdtSize(bytesOf(volume, 0, FDT_HEADER.size)) ?? 0;
  if (size > Math.min(volume.size, LIMITS.unpackedUnitBytes))
    throw new Malformed('It is cut short, and its names, which come last, are missing.');
  const blob = bytesOf(volume, 0, size);
  const { root, whole } = parseFdt(blob);
  const images = (imagesNode(blob)?.children ?? []).flatMap((image) => {
    const extent = extentOf(image, blob);
    return extent ? { name: image.name, ...extent, checksums: checksumsOf(volume, blob, image, extent) } : [];
  });
  return { images, size, whole, mtime: numberIn(root, 'timestamp') ?? 0 };
}

function readFit(volume: Volume): FileSystem {
  const { images, size, whole, mtime } = readImages(volume);
  if (!whole) throw new Malformed('Its tree is damaged.');
  const members = images.map(({ name, offset, length, checksums }) => {
    const checksum = stateOf(checksums.find(({ state }) => state !== 'holds') ?? checksums[0]);
    return { path: name, inode: plainFile([{ kind: 'copied', offset, length, checksum }], { mtime }) };
  });
  return container(
    'fit',
    volume,
    Math.max(size, ...images.map(({ offset, length }) => offset + length)),
    members,
  );
}

export const fit: Format = {
  name: 'FIT',
  magics: magicsAt(0, FDT_MAGIC),
  confirm: isFit,
  files: readFit,
  statedLength(volume) {
    const size = fdtSize(bytesOf(volume, 0, FDT_HEADER.size)) ?? 0;
    // Only a small tree has its images after it.
    if (size > EXTERNAL_TREE_BYTES) return size;
    const blob = bytesOf(volume, 0, size);
    const extents = (imagesNode(blob)?.children ?? []).flatMap((image) => extentOf(image, blob) ?? []);
    return Math.max(size, ...extents.map(({ offset, length }) => offset + length));
  },
  checksums: {
    ofImage(volume) {
      if (!isFit(readerOf(volume)(0, OPENING_BYTES))) return [];
      const { images, size, whole } = readImages(volume);
      // A tree that breaks off has lost its place, as when a bad block lies in an image.
      return whole
        ? images.flatMap(({ checksums }) => checksums)
        : [{ name: 'FIT image', offset: 0, length: size, state: 'fails' }];
    },
  },
};
