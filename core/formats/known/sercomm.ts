/**
 * Sercomm's partition map, whose bounds the factory has moved round each chip's bad blocks. It numbers its
 * partitions, and the device tree names them.
 *
 * Reference: Linux, drivers/mtd/parsers/scpart.c.
 * Limits: it has no checksum.
 */
import { BYTE_ORDERS } from '../../binary/bytes';
import { struct, u32 } from '../../binary/struct';
import { LIMITS } from '../../limits';
import { type ByteEntry, inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, Sighting } from '../model/table';

const PART = struct('sc_part_desc', { part_id: u32, part_offs: u32, part_bytes: u32 });
const MAP_OFFSET = 0x800;

function findMap(cursor: Cursor): Sighting[] {
  if (cursor.offset !== 0) return [];
  const map = cursor.read(MAP_OFFSET, LIMITS.partitions * PART.size);
  const readings = BYTE_ORDERS.map((order) => {
    const parts: ByteEntry[] = [];
    for (let at = 0; PART.fits(map, at); at += PART.size) {
      const entry = PART.read(map, at, order);
      if (Object.values(entry).includes(0xffffffff) || entry.part_bytes === 0) break;
      parts.push({ name: '', id: entry.part_id, offset: entry.part_offs, size: entry.part_bytes });
    }
    return inBlocks(parts, cursor.chip);
  });
  // In the wrong byte order, nothing lies on a block's bounds.
  const table = readings.find(({ findings }) => findings.length === 0) ?? readings[0];
  return [
    { ...table, place: cursor.place('Sercomm partition map', MAP_OFFSET + table.entries.length * PART.size) },
  ];
}

export const sercomm: Format = {
  name: 'Sercomm map',
  table: {
    kind: 'sercomm',
    title: 'Sercomm partition map',
    trust: 90,
    finders: [{ at: ['SCFLMAPOK\0'], find: findMap }],
  },
};
