/**
 * RedBoot's Flash Image System: a block of entries, one of which is for that block itself.
 *
 * Reference: Linux, drivers/mtd/parsers/redboot.c.
 * Limits: its checksums are not in use. Entries hold bus addresses, so the directory's own tells where the chip starts.
 */
import { BYTE_ORDERS } from '../../binary/bytes';
import { chars, padding, struct, u32 } from '../../binary/struct';
import { type ByteEntry, inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, Sighting } from '../model/table';

const IMAGE = struct('fis_image_desc', {
  name: chars(16),
  flash_base: u32,
  mem_base: u32,
  size: u32,
  rest: padding(228),
});
/** One in a name's first byte marks a deleted entry, and two the end. */
const ERASED = 0xff;

function findTable(cursor: Cursor): Sighting[] {
  const { chip, block, offset } = cursor;
  if (offset % IMAGE.size !== 0) return [];
  const ownIn = (order: 'little' | 'big') => IMAGE.read(cursor.read(0, IMAGE.size), 0, order);
  const order = BYTE_ORDERS.find((each) => {
    const { size, flash_base } = ownIn(each);
    return (
      size > offset && size <= chip.blockSize && size % IMAGE.size === 0 && flash_base % chip.blockSize === 0
    );
  });
  if (!order) return [];
  const own = ownIn(order);
  const origin = own.flash_base - block * chip.blockSize;
  const table = cursor.read(-offset, own.size);
  const parts: ByteEntry[] = [];
  for (
    let at = 0;
    IMAGE.fits(table, at) && !(table[at] === ERASED && table[at + 1] === ERASED);
    at += IMAGE.size
  ) {
    const { name, flash_base, size } = IMAGE.read(table, at, order);
    if (table[at] === ERASED || size === 0) continue;
    if (flash_base < origin) return [];
    parts.push({ name, offset: flash_base - origin, size });
  }
  // The directory and the boot loader's settings may share a block, which is no sign of a wrong block size.
  const whole = parts.map((part) =>
    Math.floor(part.offset / chip.blockSize) === block
      ? { ...part, offset: block * chip.blockSize, size: chip.blockSize }
      : part,
  );
  whole.sort((a, b) => a.offset - b.offset);
  return [
    { ...inBlocks(whole, chip), place: cursor.moved(-offset).place('RedBoot FIS directory', own.size) },
  ];
}

export const redboot: Format = {
  name: 'RedBoot FIS',
  table: {
    kind: 'redboot',
    title: 'RedBoot FIS',
    trust: 84,
    finders: [{ at: ['FIS directory\0'], find: findTable }],
  },
};
