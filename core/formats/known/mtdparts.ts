/**
 * Linux's partitions on the command line: `mtdparts=nand0:1m(boot)ro,4m@8m(kernel),-(data);spi0.0:…`
 *
 * Reference: Linux, drivers/mtd/parsers/cmdlinepart.c.
 * Limits: a string inside compressed data is not found. Partitions are widened to whole blocks.
 */
import { beforeNul, utf8Text } from '../../binary/text';
import { type BlockEntries, type ByteEntry, inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, SearchedChip, Sighting } from '../model/table';

export const MTDPARTS = 'mtdparts=';
const MAX_LENGTH = 8192;
const NEWLINE = 0x0a;

const SIZE = String.raw`(?:0x[0-9a-f]+|\d+)(?:[kmg](?:i?b)?)?`;
const PARTITION = new RegExp(
  String.raw`(-|${SIZE})(?:@(${SIZE}))?(?:\(([^)]{0,128})\))?((?:ro|lk|slc)*)`,
  'iy',
);
/** An id may hold colons itself: the last one before the partitions ends it. */
const DEVICE = /([\w.:/@,+-]{1,64}?):(?=[-\d][^:(;\s]*(?:[(;\s]|$))/y;
/** U+FFFD is what the FF of erased flash reads as. */
const LIST_END = /^(?:$|[\s;"'\ufffd])/;

/** The devices of the text after `mtdparts=`, as far as they are well formed. */
export function parseMtdparts(text: string, chip: SearchedChip): (BlockEntries & { device: string })[] {
  const devices = [];
  let position = /^(?:["']?mtdparts=)*["']?/.exec(text)?.[0].length ?? 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  };

  for (let device; (device = take(DEVICE));) {
    const parts: ByteEntry[] = [];
    let next = 0;
    do {
      const match = take(PARTITION);
      if (!match) return devices;
      const [, sizeText, offsetText, name = '', flags] = match;
      const offset = offsetText === undefined ? next : parseSize(offsetText);
      const size = sizeText === '-' ? undefined : parseSize(sizeText);
      if (size !== 0) parts.push({ name, offset, size, readOnly: flags.includes('ro') });
      next = size === undefined ? chip.blockCount * chip.blockSize : offset + size;
    } while (take(/,(?=[^\s;])/y));
    take(/,/y);
    // Anything else means a damaged string or a format string, and half a table would pass for a whole one.
    if (!LIST_END.test(text.slice(position, position + 1))) return devices;
    devices.push({ device: device[1], ...inBlocks(parts, chip) });
    if (!take(/;/y)) break;
  }
  return devices;
}

/** As the kernel reads numbers: hex after 0x, octal after 0, and binary multiples. */
function parseSize(text: string): number {
  const [, digits = '', unit = ''] = /^(0x[0-9a-f]+|\d+)([kmg]?)/.exec(text.toLowerCase()) ?? [];
  const value = /^0[0-7]+$/.test(digits) ? parseInt(digits, 8) : Number(digits);
  return value * 1024 ** (unit ? 'kmg'.indexOf(unit) + 1 : 0);
}

/** A string anywhere: in a kernel command line, a boot script or a boot loader's built-in defaults. */
function findString(cursor: Cursor): Sighting[] {
  const bytes = beforeNul(cursor.read(0, MAX_LENGTH));
  const length = bytes.includes(NEWLINE) ? bytes.indexOf(NEWLINE) : bytes.length;
  return parseMtdparts(utf8Text(bytes.subarray(0, length)), cursor.chip).map((table) => ({
    ...table,
    place: cursor.place(`mtdparts string, device ${table.device}`, length),
    // A variable's value may start with the word once more: "mtdparts=mtdparts=nand0:…".
    extent: 2 * MTDPARTS.length,
  }));
}

export const mtdparts: Format = {
  name: 'mtdparts',
  table: {
    kind: 'mtdparts',
    title: 'mtdparts string',
    trust: 70,
    finders: [{ at: [MTDPARTS], find: findString }],
  },
};
