/**
 * A GUID partition table, as Rockchip's boot loaders keep one on raw NAND. Its sectors have 512 bytes.
 *
 * References: the UEFI specification's GPT header; Rockchip's U-Boot, drivers/mtd/mtd_blk.c.
 * Limits: a header counts only where it says that it lies, so one in a file or a partition does not.
 */
import { isFilledWith } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import { bytes, padding, struct, u32, u64 } from '../../binary/struct';
import { LIMITS } from '../../limits';
import { inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, Sighting } from '../model/table';

const SECTOR_BYTES = 512;
const HEADER = struct('gpt_header', {
  signature: padding(8),
  revision: u32,
  header_size: u32,
  header_crc32: u32,
  reserved1: padding(4),
  my_lba: u64,
  alternate_lba: u64,
  first_usable_lba: u64,
  last_usable_lba: u64,
  disk_guid: padding(16),
  partition_entry_lba: u64,
  num_partition_entries: u32,
  sizeof_partition_entry: u32,
  partition_entry_array_crc32: u32,
});
const ENTRY = struct('gpt_entry', {
  partition_type_guid: bytes(16),
  unique_partition_guid: padding(16),
  starting_lba: u64,
  ending_lba: u64,
  attributes: padding(8),
  partition_name: bytes(72),
});
/** The backup takes the last 33 sectors. A partition that ends within this many of the chip's end has grown to it. */
const END_SECTORS = 64;
/** What Rockchip's factory tools write for the end of a partition that grows. */
const UNKNOWN_END = 0xffffffff - 34;

const UTF16 = new TextDecoder('utf-16le');

function findTable(cursor: Cursor): Sighting[] {
  const { chip } = cursor;
  const sector = cursor.read(0, SECTOR_BYTES).slice();
  const header = HEADER.read(sector);
  const { my_lba, num_partition_entries: count, sizeof_partition_entry: size } = header;
  if (
    cursor.place('', 0).offset !== my_lba * SECTOR_BYTES ||
    count > LIMITS.partitions ||
    size !== ENTRY.size
  )
    return [];
  const array = cursor.read((header.partition_entry_lba - my_lba) * SECTOR_BYTES, count * size);
  sector.fill(0, HEADER.offsetOf('header_crc32'), HEADER.offsetOf('reserved1'));
  const isSound =
    crc32(sector.subarray(0, header.header_size)) === header.header_crc32 &&
    crc32(array) === header.partition_entry_array_crc32;

  const chipBytes = chip.usableBlocks * chip.blockSize;
  const parts = Array.from({ length: count }, (_, i) => ENTRY.read(array, i * size))
    .filter(({ partition_type_guid }) => !isFilledWith(partition_type_guid, 0))
    .map(({ starting_lba, ending_lba, partition_name }) => {
      const [offset, stated] = [starting_lba, ending_lba + 1].map((lba) => lba * SECTOR_BYTES);
      const hasGrown =
        ending_lba === UNKNOWN_END ||
        (stated <= chipBytes && stated >= chipBytes - END_SECTORS * SECTOR_BYTES);
      // The boot loader keeps the block of the backup out of it.
      const end = hasGrown ? chipBytes - chip.blockSize : stated;
      return { name: UTF16.decode(partition_name).split('\0')[0], offset, size: Math.max(0, end - offset) };
    });
  const place = cursor.place(my_lba === 1 ? 'GPT' : 'backup GPT', HEADER.size, isSound);
  return [{ ...inBlocks(parts, chip), place }];
}

export const gpt: Format = {
  name: 'GPT',
  table: { kind: 'gpt', title: 'GPT', trust: 90, finders: [{ at: ['EFI PART'], find: findTable }] },
};
