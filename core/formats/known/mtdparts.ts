/**
 * Linux's partitions on the command line: `mtdparts=nand0:1m(boot)ro,4m@8m(kernel),-(data);spi0.0:…`
 *
 * Reference: Linux, drivers/mtd/parsers/cmdlinepart.c.
 * Limits: partitions are widened to whole blocks.
 */
import { utf8Text } from '../../binary/text';
import { type BlockEntries, type ByteEntry, inBlocks } from '../model/byte-entries';
import type { Format } from '../model/format';
import type { Cursor, SearchedChip, Sighting } from '../model/table';

export const MTDPARTS = 'mtdparts=';
const MAX_LENGTH = 8192;
/** How far back the start of a line is looked for. */
const MAX_LEAD = 1024;
/** Linux takes its command line before any other table. */
export const COMMAND_LINE_TRUST = 91;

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
      next = size === undefined ? chip.usableBlocks * chip.blockSize : offset + size;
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

/** Whether a line is for the kernel: it has other arguments of the kernel's, or a script sets it. */
export const isCommandLine = (line: string): boolean =>
  /(^|[\s="'])(setenv|bootargs|rootwait|(console|root|rootfstype|ubi\.mtd|init|mem)=)/.test(line);

/** The two parts of the line that runs from the end of `earlier` into `later`. */
export function lineAround(earlier: Uint8Array, later: Uint8Array): { before: string; text: string } {
  const lines = (bytes: Uint8Array) => utf8Text(bytes).split(/[\0\n]/);
  return {
    before: lines(earlier.subarray(-MAX_LEAD)).at(-1) ?? '',
    text: lines(later.subarray(0, MAX_LENGTH))[0],
  };
}

/** A string anywhere: in a kernel command line, a boot script or a boot loader's built-in defaults. */
function findString(cursor: Cursor): Sighting[] {
  const { before, text } = lineAround(cursor.read(-MAX_LEAD, MAX_LEAD), cursor.read(0, MAX_LENGTH));
  const isForKernel = isCommandLine(before + text);
  return parseMtdparts(text, cursor.chip).map((table) => ({
    ...table,
    place: cursor.place(
      `${isForKernel ? 'kernel command line' : 'mtdparts string'}, device ${table.device}`,
      text.length,
    ),
    trust: isForKernel ? COMMAND_LINE_TRUST : undefined,
    isDefault: /^\w*(args|boot|cmd)\w*=/.test(before),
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
