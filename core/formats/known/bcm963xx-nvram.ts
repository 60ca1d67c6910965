/**
 * The NVRAM inside Broadcom's CFE boot loader on DSL and fibre routers. From version 5 it has five NAND partitions.
 *
 * Reference: Linux, include/linux/bcm963xx_nvram.h.
 * Limits: it has no magic, so it is looked for at its usual offset from each 64 KiB of the first 2 MiB. The vendor's
 * optional "misc" partitions are not read.
 */
import { BYTE_ORDERS } from '../../binary/bytes';
import { crc32Le } from '../../binary/crc';
import { arrayOf, chars, padding, struct, u32 } from '../../binary/struct';
import { inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, Sighting } from '../model/table';

const NAMES = ['boot', 'rootfs1', 'rootfs2', 'data', 'bbt'];

/** Offsets and sizes count KiB. */
const NVRAM = struct('bcm963xx_nvram', {
  version: u32,
  bootline: padding(256),
  name: chars(16),
  reserved: padding(316),
  nand_part_offset: arrayOf(u32, NAMES.length),
  nand_part_size: arrayOf(u32, NAMES.length),
  reserved3: padding(388),
  checksum_v5: u32,
});

const [OFFSET, STEP, SEARCHED_BYTES] = [0x580, 0x10000, 0x200000];
const VERSIONS = { least: 5, most: 255 };

function readAt(cursor: Cursor): Sighting[] {
  const bytes = cursor.read(0, NVRAM.size);
  return BYTE_ORDERS.flatMap((order) => {
    const { version, name, nand_part_offset, nand_part_size, checksum_v5 } = NVRAM.read(bytes, 0, order);
    if (version < VERSIONS.least || version > VERSIONS.most) return [];
    if (crc32Le(0xffffffff, bytes.slice().fill(0, NVRAM.offsetOf('checksum_v5'))) !== checksum_v5) return [];
    const parts = NAMES.flatMap((part, i) =>
      [0, 0xffffffff].includes(nand_part_size[i])
        ? []
        : { name: part, offset: nand_part_offset[i] * 1024, size: nand_part_size[i] * 1024 },
    );
    return {
      ...inBlocks(parts, cursor.chip),
      place: cursor.place(`Broadcom NVRAM of "${name}"`, NVRAM.size, true),
    };
  });
}

function findNvram(cursor: Cursor): Sighting[] {
  const { blockSize } = cursor.chip;
  const start = cursor.block * blockSize;
  const sightings: Sighting[] = [];
  for (let at = Math.ceil(start / STEP) * STEP; at < Math.min(start + blockSize, SEARCHED_BYTES); at += STEP)
    sightings.push(...readAt(cursor.moved(at - start + OFFSET)));
  return sightings;
}

export const bcm963xxNvram: Format = {
  name: 'Broadcom NVRAM',
  table: {
    kind: 'bcm963xx',
    title: 'Broadcom NVRAM',
    trust: 90,
    finders: [{ at: 'block', find: findNvram }],
  },
};
