/**
 * Qualcomm's MIBIB. Each of its items starts a page:
 *
 *     header with an age | system table | user table, which may be blank | CRC of the pages before
 *
 * References: Linux, drivers/mtd/parsers/qcomsmempart.c; qtools, ptable.h.
 * Limits: versions up to 4, which Linux reads alike. The user table is not read, since it gives no offsets.
 */
import { hasSignature } from '../../binary/bytes';
import { msbFirstCrc } from '../../binary/crc';
import { chars, padding, struct, u32, u8 } from '../../binary/struct';
import { type Format, magicsAt } from '../model/format';
import { printable } from '../model/names';
import type { Cursor, Sighting, TableEntry } from '../model/table';

const HEADER_MAGIC = '\xac\x9f\x56\xfe\x7a\x12\x7f\xcd';
const TABLE_MAGIC = '\xaa\x73\xee\x55\xdb\xbd\x5e\xe3';
const CRC_MAGIC = '\xa1\xbe\x41\x9d\xea\xd2\xde\xf1';

const ITEM = { magic1: u32, magic2: u32, version: u32 };
const HEADER = struct('MIBIB header', { ...ITEM, age: u32 });
const CRC_RECORD = struct('MIBIB CRC', { ...ITEM, crc: u32 });
/** `numparts` entries follow. */
const PTABLE = struct('smem_flash_ptable', { ...ITEM, numparts: u32 });
const PENTRY = struct('smem_flash_pentry', {
  name: chars(16),
  /** In blocks, as the length is. */
  offset: u32,
  length: u32,
  /** 0 for read-only. */
  attr: u8,
  /** 1 for codewords of 516 bytes. */
  attr2: u8,
  unused: padding(2),
});

const PAGE_SIZES = [2048, 4096, 8192, 16384, 512, 1024];
const MAX_ENTRIES = 128;
const MAX_BLOCK = 2 ** 24;
const TO_THE_END = [0xffff, 0xffffffff];

function readEntries(table: Uint8Array, count: number, blockCount: number): TableEntry[] {
  const entries: TableEntry[] = [];
  for (let index = 0; index < count; index++) {
    const { name, offset, length, attr, attr2 } = PENTRY.read(table, PTABLE.size + index * PENTRY.size);
    if (name === '' || length === 0) continue;
    const end = TO_THE_END.includes(length) ? Math.max(blockCount, offset + 1) : offset + length;
    if (end > MAX_BLOCK || name !== printable(name)) return [];
    entries.push({
      name,
      startBlock: offset,
      endBlock: end - 1,
      ...(attr === 0 && { readOnly: true }),
      codewordBytes: attr2 === 1 ? 516 : 512,
    });
  }
  return entries;
}

/** The age in the header before a table, and whether the CRC after it holds. */
function readSurroundings(table: Cursor): { age?: number; crcHolds?: boolean } {
  const page = PAGE_SIZES.find(
    (size) => size <= table.offset && hasSignature(table.read(-size, HEADER_MAGIC.length), 0, HEADER_MAGIC),
  );
  if (page === undefined) return {};
  const bytes = table.read(-page, 3 * page + CRC_RECORD.size);
  const { age } = HEADER.read(bytes);
  const record = [3 * page, 2 * page].find((offset) => hasSignature(bytes, offset, CRC_MAGIC));
  if (record === undefined) return { age };
  // A blank user table is left out of the CRC.
  const crcs = [record, 2 * page].map((end) => msbFirstCrc(bytes.subarray(0, end), 32, 0x04c11db7, 0));
  return { age, crcHolds: crcs.includes(CRC_RECORD.read(bytes, record).crc) };
}

function findTable(cursor: Cursor): Sighting[] {
  const { version, numparts } = PTABLE.read(cursor.read(0, PTABLE.size));
  // Boot loaders hold the magic as a constant, with other words after it.
  if (version > 4 || numparts > MAX_ENTRIES) return [];
  const table = cursor.read(0, PTABLE.size + numparts * PENTRY.size);
  const { age, crcHolds } = readSurroundings(cursor);
  const description = `Qualcomm MIBIB, version ${version}${age === undefined ? '' : `, age ${age}`}`;
  const place = cursor.place(description, table.length, crcHolds);
  return [{ place, entries: readEntries(table, numparts, cursor.chip.blockCount), generation: age }];
}

export const mibib: Format = {
  name: 'MIBIB',
  magics: magicsAt(0, HEADER_MAGIC),
  table: { kind: 'mibib', title: 'MIBIB', trust: 95, finders: [{ at: [TABLE_MAGIC], find: findTable }] },
};
