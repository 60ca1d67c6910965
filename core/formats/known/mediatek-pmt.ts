/**
 * MediaTek's partition management table. A magic starts a page, and entries follow. A second block has a mirror,
 * which gains a page with each update.
 *
 * Reference: pmt.h, as ptgen.pl writes it in MediaTek's vendor trees.
 * Limits: it has no checksum, and does not say how wide its numbers are, so the form whose partitions abut is taken.
 */
import { signatureOf } from '../../binary/bytes';
import { chars, struct, u32, u64 } from '../../binary/struct';
import { type ByteEntry, inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import { printable } from '../model/names';
import type { Cursor, Finder, Sighting } from '../model/table';

const name = chars(64);
const FORMS = [
  struct('pt_resident', { name, size: u32, offset: u32, mask_flags: u32 }),
  struct('pt_resident', { name, size: u64, offset: u64, mask_flags: u64 }),
  struct('pt_resident', { name, size: u64, part_id: u64, offset: u64, mask_flags: u64 }),
];
const MAGIC_BYTES = 4;
const MOST_ENTRIES = 40;

function readEntries(cursor: Cursor, form: (typeof FORMS)[number]): ByteEntry[] {
  const { block, chip } = cursor;
  const table = cursor.read(MAGIC_BYTES, MOST_ENTRIES * form.size);
  const parts: ByteEntry[] = [];
  for (let at = 0, next = 0; form.fits(table, at); at += form.size) {
    const entry = form.read(table, at);
    if (entry.name === '' || entry.name !== printable(entry.name)) break;
    if (entry.offset < next || entry.offset % chip.geometry.pageSize !== 0 || (at === 0 && entry.offset > 0))
      return [];
    // The last has no size if it takes all that lies before the table.
    const size = entry.size || Math.min(block, chip.usableBlocks) * chip.blockSize - entry.offset;
    if (size > 0) parts.push({ name: entry.name, offset: entry.offset, size });
    if (entry.size === 0) break;
    next = entry.offset + size;
  }
  return parts;
}

function finder(magic: number, isMirror: boolean): Finder {
  function find(cursor: Cursor): Sighting[] {
    const { pageSize, pagesPerBlock } = cursor.chip.geometry;
    const [parts] = FORMS.map((form) => readEntries(cursor, form)).sort((a, b) => b.length - a.length);
    if (cursor.offset % pageSize !== 0 || parts.length < 2) return [];
    // The boot loader takes the first page of the table itself, and failing that the mirror's last.
    const page = cursor.offset / pageSize;
    const generation = isMirror ? page : 2 * pagesPerBlock - page;
    const place = cursor.place(`MediaTek PMT${isMirror ? ', mirror' : ''}`, pageSize);
    return [{ ...inBlocks(parts, cursor.chip), place, generation }];
  }
  return { at: [signatureOf(magic, 'little')], find };
}

export const mediatekPmt: Format = {
  name: 'PMT',
  table: {
    kind: 'pmt',
    title: 'MediaTek PMT',
    trust: 95,
    finders: [finder(0x50547631, false), finder(0x4d505431, true)],
  },
};
