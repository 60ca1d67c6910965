/**
 * U-Boot's legacy image: a header with two CRCs, then a kernel, a RAM disk or a script.
 *
 * Reference: U-Boot, include/image.h.
 * Limits: of the compressions, bzip2, LZO and LZ4 are left packed.
 */
import { alignUp, signatureFlips, signatureOf, uint32At } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import { Malformed } from '../../binary/malformed';
import { chars, struct, u32, u8 } from '../../binary/struct';
import { LIMITS } from '../../limits';
import type { Volume } from '../../volume';
import { type Checksum, crcOver, imageCrc } from '../model/checksum';
import { container, plainFile, stateOf } from '../model/container';
import type { FileSystem } from '../model/files';
import { type Format, magicsAt } from '../model/format';
import { bytesOf } from '../reader';

export const IH_MAGIC = 0x27051956;
const MAGIC = signatureOf(IH_MAGIC, 'big');
/** Chance gives a magic with this few flips once in eight million. */
const MAGIC_FLIPS = 2;

export const LEGACY_IMG_HDR = struct(
  'legacy_img_hdr',
  {
    ih_magic: u32,
    ih_hcrc: u32,
    ih_time: u32,
    ih_size: u32,
    ih_load: u32,
    ih_ep: u32,
    ih_dcrc: u32,
    ih_os: u8,
    ih_arch: u8,
    ih_type: u8,
    ih_comp: u8,
    ih_name: chars(32),
  },
  'big',
);

/** By `ih_type`. */
const NAMES = [
  'data',
  'program',
  'kernel',
  'ramdisk',
  'part',
  'firmware',
  'script',
  'filesystem',
  'device-tree',
];
/** These start with a list of their parts' sizes. */
const TYPES_WITH_PARTS = [4, 6];

/** Of its header, and if that holds, of its data. */
function checksumsOf(volume: Volume): Checksum[] {
  const { size: offset } = LEGACY_IMG_HDR;
  const head = bytesOf(volume, 0, offset);
  const { ih_hcrc, ih_dcrc, ih_size: length } = LEGACY_IMG_HDR.read(head);
  const storedAt = LEGACY_IMG_HDR.offsetOf('ih_hcrc');
  const computed = crc32(head.fill(0, storedAt, storedAt + 4));
  const header = imageCrc(
    'uImage header',
    { offset: 0, length: offset, storedAt, order: 'big' },
    computed ^ ih_hcrc,
  );
  if (header.state !== 'holds') return [header];
  const name = 'uImage data';
  if (offset + length > volume.size)
    return [header, { name, offset, length: volume.size - offset, state: 'cut' }];
  const place = { offset, length, storedAt: LEGACY_IMG_HDR.offsetOf('ih_dcrc'), order: 'big' } as const;
  return [header, imageCrc(name, place, crcOver(volume, offset, length) ^ ih_dcrc)];
}

function sizesOfParts(volume: Volume): number[] {
  const sizes: number[] = [];
  for (let size; sizes.length < LIMITS.partitions; sizes.push(size)) {
    if ((size = uint32At(bytesOf(volume, LEGACY_IMG_HDR.size + 4 * sizes.length, 4), 0, 'big')) === 0) break;
  }
  return sizes;
}

function readUimage(volume: Volume): FileSystem {
  const [header, data] = checksumsOf(volume);
  if (!data) throw new Malformed('Its header fails its CRC.');
  const { ih_size, ih_type, ih_time } = LEGACY_IMG_HDR.read(bytesOf(volume, 0, header.length));
  const hasParts = TYPES_WITH_PARTS.includes(ih_type) && data.state === 'holds';
  const sizes = hasParts ? sizesOfParts(volume) : [ih_size];
  let offset = data.offset + (hasParts ? 4 * (sizes.length + 1) : 0);
  const members = sizes.map((length, i) => {
    const isCovered = offset + length <= data.offset + ih_size;
    const inode = plainFile(
      [{ kind: 'copied', offset, length, checksum: isCovered ? stateOf(data) : 'fails' }],
      {
        mtime: ih_time,
        metadata: [{ offset: 0, length: header.length, checksum: 'holds' }],
      },
    );
    offset += alignUp(length, 4);
    return { path: `${NAMES[ih_type] ?? NAMES[0]}${sizes.length > 1 ? i + 1 : ''}`, inode };
  });
  return container('uimage', volume, data.offset + ih_size, members);
}

export const uimage: Format = {
  name: 'uImage',
  magics: magicsAt(0, MAGIC),
  files: readUimage,
  statedLength: (volume) =>
    LEGACY_IMG_HDR.size + LEGACY_IMG_HDR.read(bytesOf(volume, 0, LEGACY_IMG_HDR.size)).ih_size,
  checksums: { ofImage: checksumsOf, mayStart: (page) => signatureFlips(page, 0, MAGIC) <= MAGIC_FLIPS },
};
