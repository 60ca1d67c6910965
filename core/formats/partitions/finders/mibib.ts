/** Qualcomm's MIBIB: a header, the system table, a user table and a CRC record, each at the start of a page. */
import { cString, hasSignature, msbFirstCrc, u32 } from '../../bytes';
import type { Cursor, Finder } from '../cursor';
import type { TableEntry } from '../types';

export const MIBIB_MAGIC = '\xac\x9f\x56\xfe\x7a\x12\x7f\xcd';
const TABLE_MAGIC = '\xaa\x73\xee\x55\xdb\xbd\x5e\xe3';
const CRC_MAGIC = '\xa1\xbe\x41\x9d\xea\xd2\xde\xf1';
const PAGE_SIZES = [2048, 4096, 8192, 16384, 512, 1024];
const HEAD = { version: 8, value: 12, bytes: 16 };
const ENTRY = { nameBytes: 16, start: 16, length: 20, access: 24, codewords: 25, bytes: 28 };
const MAX_ENTRIES = 128;
const MAX_BLOCK = 2 ** 24;
const TO_THE_END = [0xffff, 0xffffffff];

function readEntries(table: Uint8Array, count: number, blockCount: number): TableEntry[] {
  const entries: TableEntry[] = [];
  for (let offset = HEAD.bytes; offset < HEAD.bytes + count * ENTRY.bytes; offset += ENTRY.bytes) {
    const name = cString(table, offset, ENTRY.nameBytes);
    const startBlock = u32(table, offset + ENTRY.start);
    const length = u32(table, offset + ENTRY.length);
    if (name === '' || length === 0) continue;
    const end = TO_THE_END.includes(length) ? Math.max(blockCount, startBlock + 1) : startBlock + length;
    if (end > MAX_BLOCK) return [];
    entries.push({
      name,
      startBlock,
      endBlock: end - 1,
      ...(table[offset + ENTRY.access] === 0 && { readOnly: true }),
      codewordBytes: table[offset + ENTRY.codewords] === 1 ? 516 : 512,
    });
  }
  return entries;
}

/** The age in the header before a table, and whether the CRC after it holds. */
function readSurroundings(table: Cursor): { age?: number; crcHolds?: boolean } {
  const page = PAGE_SIZES.find(
    (size) => size <= table.offset && hasSignature(table.read(-size, 8), 0, MIBIB_MAGIC),
  );
  if (page === undefined) return {};
  const bytes = table.read(-page, 3 * page + HEAD.bytes);
  const age = u32(bytes, HEAD.value);
  const record = [3 * page, 2 * page].find((offset) => hasSignature(bytes, offset, CRC_MAGIC));
  if (record === undefined) return { age };
  // A blank user table is left out of the CRC.
  const crcs = [record, 2 * page].map((end) => msbFirstCrc(bytes.subarray(0, end), 32, 0x04c11db7, 0));
  return { age, crcHolds: crcs.includes(u32(bytes, record + HEAD.value)) };
}

export const mibibFinder: Finder = {
  at: [TABLE_MAGIC],
  find(cursor) {
    const head = cursor.read(0, HEAD.bytes);
    const [version, count] = [u32(head, HEAD.version), u32(head, HEAD.value)];
    // Boot loaders hold the magic as a constant, with other words after it.
    if (version < 3 || version > 4 || count > MAX_ENTRIES) return [];
    const table = cursor.read(0, HEAD.bytes + count * ENTRY.bytes);
    const { age, crcHolds } = readSurroundings(cursor);
    const description = `Qualcomm MIBIB, version ${version}${age === undefined ? '' : `, age ${age}`}`;
    const place = cursor.place('mibib', description, table.length, crcHolds);
    return [
      { place, entries: readEntries(table, count, cursor.chip.blockCount), notes: [], generation: age },
    ];
  },
};
