/**
 * A PC's partition table, with which memory cards and players divide their disk.
 *
 * Reference: Linux, block/partitions/msdos.c.
 * Limits: sectors of 512 bytes.
 */
import { hasSignature } from '../../binary/bytes';
import { padding, struct, u32, u8 } from '../../binary/struct';
import { LIMITS } from '../../limits';
import type { Volume } from '../../volume';
import { type Format, magicsAt } from '../model/format';
import { readerOf } from '../reader';

const SECTOR_BYTES = 512;
const SIGNATURE = { offset: 510, bytes: '\x55\xaa' };
const PARTITION = struct('msdos_partition', {
  boot_ind: u8,
  first: padding(3),
  sys_ind: u8,
  last: padding(3),
  start_sect: u32,
  nr_sects: u32,
});
const ENTRY_OFFSETS = [446, 462, 478, 494];
const EXTENDED_TYPES = [0x05, 0x0f, 0x85];
const BOOT_FLAGS = [0x00, 0x80];

function entriesIn(sector: Uint8Array) {
  const entries = hasSignature(sector, SIGNATURE.offset, SIGNATURE.bytes)
    ? ENTRY_OFFSETS.map((at) => PARTITION.read(sector, at))
    : [];
  const isTable = entries.every(({ boot_ind }) => BOOT_FLAGS.includes(boot_ind));
  return isTable
    ? entries.filter(({ sys_ind, start_sect, nr_sects }) => sys_ind !== 0 && start_sect > 0 && nr_sects > 0)
    : [];
}

/** An extended partition is a chain of tables, each with one partition and a link that counts from the first. */
function startsOfPartitions(volume: Volume): number[] {
  const starts: number[] = [];
  const tables = [0];
  for (let i = 0; i < Math.min(tables.length, LIMITS.partitions); i++) {
    for (const { sys_ind, start_sect } of entriesIn(readerOf(volume)(tables[i], SECTOR_BYTES))) {
      if (EXTENDED_TYPES.includes(sys_ind)) tables.push((tables[1] ?? 0) + start_sect * SECTOR_BYTES);
      else starts.push(tables[i] + start_sect * SECTOR_BYTES);
    }
  }
  return starts;
}

export const mbr: Format = {
  name: 'MBR',
  magics: magicsAt(SIGNATURE.offset, SIGNATURE.bytes),
  confirm: (head) => entriesIn(head).length > 0,
  storesPlainFiles: true,
  contentStarts: startsOfPartitions,
};
