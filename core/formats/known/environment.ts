/**
 * U-Boot's environment. The CRC is in the board's byte order, and covers the strings and the padding:
 *
 *     crc (4) | flags (1, redundant form only) | name=value 00 name=value 00 00 | padding
 *
 * Reference: U-Boot, `env_t` in include/env_internal.h, and env/common.c.
 * Limits: it must start a page and be a multiple of 256 bytes, with at most 128 KiB of text in 2 MiB.
 */
import { BYTE_ORDERS, isFilledWith, uint32At } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import { Malformed } from '../../binary/malformed';
import { utf8Text } from '../../binary/text';
import type { Volume } from '../../volume';
import { plainFile, treeOfMembers } from '../model/container';
import type { FileSystem } from '../model/files';
import type { Format } from '../model/format';
import { type Reader, readerOf } from '../reader';
import type { Cursor, Sighting } from '../model/table';
import { isCommandLine, MTDPARTS, parseMtdparts } from './mtdparts';

/** What the kernel is told counts for more than what other variables could tell it. */
const TRUST = { bootargs: 89, script: 88 };
const CRC_BYTES = 4;
/** Where the strings start, in the plain and in the redundant form. */
const TEXT_STARTS = [CRC_BYTES, CRC_BYTES + 1];
const PROBED_BYTES = 72;
const MAX_TEXT_BYTES = 128 * 1024;
const MAX_SIZE = 2 * 1024 * 1024;
const SIZE_STEP = 256;
const MAX_VALUE_LENGTH = 8192;
const MAX_EXPANSIONS = 4;
const FIRST_VARIABLE = /^[\w#.:-]{1,60}=/;
const CONTROL_CHARACTER = /[^\0\s -\uffff]/;

export interface Environment {
  readonly variables: ReadonlyMap<string, string>;
  readonly textStart: number;
  readonly textEnd: number;
  readonly size: number;
  readonly isSound: boolean;
  /** The redundant form's `flags`, which counts its rewrites. */
  readonly counter?: number;
}

/** One whose CRC holds, or else one that has all the other marks of a saved environment. */
function findEnvironment(read: Reader): Environment | undefined {
  if (!mayStartEnvironment(read(0, PROBED_BYTES))) return undefined;
  const head = read(0, MAX_TEXT_BYTES);
  const textEnd = head.findIndex((byte, i) => i > CRC_BYTES && byte === 0 && head[i + 1] === 0);
  if (textEnd < 0) return undefined;

  const whole = read(0, MAX_SIZE);
  const sizes = TEXT_STARTS.map((start) => sizeByCrc(whole, start, textEnd));
  const sound = sizes.findIndex((size) => size !== undefined);
  if (sound < 0 && !looksSaved(head, textEnd)) return undefined;
  const textStart = TEXT_STARTS[sound < 0 ? Number(head[CRC_BYTES] < 0x20) : sound];
  const variables = new Map<string, string>();
  for (const pair of utf8Text(head.subarray(textStart, textEnd)).split('\0')) {
    const equals = pair.indexOf('=');
    if (equals > 0) variables.set(pair.slice(0, equals), pair.slice(equals + 1));
  }
  const counter = textStart > CRC_BYTES ? head[CRC_BYTES] : undefined;
  return { variables, textStart, textEnd, counter, isSound: sound >= 0, size: sizes[sound] ?? textEnd + 2 };
}

/** Without its CRC it is only text, in which the search for strings finds what is left. */
export function readEnvironment(read: Reader): Environment | undefined {
  const found = findEnvironment(read);
  return found?.isSound ? found : undefined;
}

/** A boot loader's built-in default is the same text, but has neither a CRC before it nor padding after it. */
function looksSaved(head: Uint8Array, textEnd: number): boolean {
  const [crc, padding] = [head.subarray(0, CRC_BYTES), head.subarray(textEnd + 2, textEnd + 2 + SIZE_STEP)];
  const isText = crc.every((byte) => byte < 0x7f && (byte >= 0x20 || byte === 0));
  const isPadded = padding.length === SIZE_STEP && (isFilledWith(padding, 0) || isFilledWith(padding, 0xff));
  const strings = utf8Text(head.subarray(CRC_BYTES + 1, textEnd)).split('\0');
  return (
    isPadded &&
    !isText &&
    !isFilledWith(crc, 0xff) &&
    strings.filter((text) => FIRST_VARIABLE.test(text)).length > 1
  );
}

function mayStartEnvironment(head: Uint8Array): boolean {
  if (!head.includes(0x3d, CRC_BYTES + 1)) return false;
  // Packed data looks like a name and "=" every few hundred pages, and each try at the CRC reads megabytes.
  const [text] = utf8Text(head.subarray(CRC_BYTES + 1)).split('\0\0');
  if (CONTROL_CHARACTER.test(text)) return false;
  return TEXT_STARTS.some((start) => FIRST_VARIABLE.test(utf8Text(head.subarray(start))));
}

/** The size is not stored, so the CRC is tried at each step of the padding, in both byte orders. */
function sizeByCrc(bytes: Uint8Array, start: number, textEnd: number): number | undefined {
  const stored = BYTE_ORDERS.map((order) => uint32At(bytes, 0, order));
  let crc = 0;
  for (let from = start, end = SIZE_STEP; end <= bytes.length; from = end, end += SIZE_STEP) {
    crc = crc32(bytes.subarray(from, end), crc);
    if (end > textEnd && stored.includes(crc)) return end;
  }
  return undefined;
}

function expand(value: string, variables: Environment['variables']): string {
  let text = value.slice(0, MAX_VALUE_LENGTH);
  for (let round = 0; round < MAX_EXPANSIONS; round++) {
    let room = MAX_VALUE_LENGTH;
    text = text.replace(/\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g, (reference, ...names: (string | undefined)[]) => {
      const replacement = variables.get(names[0] ?? names[1] ?? names[2] ?? '') ?? reference;
      room -= replacement.length;
      return room >= 0 ? replacement : reference;
    });
  }
  return text;
}

/** The lists of partitions in a variable, each as it would stand after `mtdparts=`. */
function partitionLists(name: string, value: string, variables: Environment['variables']): string[] {
  if (name === 'mtdparts') return [expand(value, variables)];
  if (name.startsWith('mtdparts_')) return [`${name.slice('mtdparts_'.length)}:${expand(value, variables)}`];
  return expand(value, variables).split(MTDPARTS).slice(1);
}

function findTables(cursor: Cursor): Sighting[] {
  const found = readEnvironment(cursor.read);
  if (!found) return [];
  const { variables, textEnd, counter } = found;
  const copy = counter === undefined ? '' : ` (redundant, counter ${counter})`;
  const onCommandLine = (name: string, value: string) =>
    name === 'bootargs' ? TRUST.bootargs : isCommandLine(expand(value, variables)) ? TRUST.script : undefined;
  // Of two that count alike, the first is taken.
  const ordered = [...variables].sort(([a], [b]) => Number(b === 'mtdparts') - Number(a === 'mtdparts'));
  // U-Boot's own name for a flash tells its kind: "spi-nand0=spi0.0".
  const ids = (variables.get('mtdids') ?? '').split(',').map((pair) => pair.split('=').slice(-2));
  return ordered.flatMap(([name, value]) =>
    partitionLists(name, value, variables)
      .flatMap((list) => parseMtdparts(list, cursor.chip))
      .map((table) => {
        const description = `U-Boot environment${copy}, variable ${name}, device ${table.device}`;
        return {
          ...table,
          place: cursor.place(description, textEnd, true),
          device: ids.find(([, id]) => id === table.device)?.[0] ?? table.device,
          trust: onCommandLine(name, value),
          generation: counter,
          extent: textEnd,
        };
      }),
  );
}

function asTextFile(volume: Volume): FileSystem {
  const found = findEnvironment(readerOf(volume));
  if (!found) throw new Malformed('It is no environment.');
  const { textStart: offset, textEnd, size, isSound } = found;
  const length = textEnd + 1 - offset;
  const checksum = isSound ? 'holds' : 'fails';
  const run = {
    kind: 'decoded',
    codec: 'lines',
    offset,
    length,
    storedLength: length,
    unitLength: length,
    skip: 0,
    checksum,
  } as const;
  return {
    type: 'uboot-env',
    stored: volume,
    length: size,
    ...treeOfMembers([{ path: 'environment.txt', inode: plainFile([run]) }]),
  };
}

export const environment: Format = {
  name: 'U-Boot environment',
  confirm: (_, volume) => findEnvironment(readerOf(volume)) !== undefined,
  files: asTextFile,
  partitionName: 'env',
  statedLength: (volume) => findEnvironment(readerOf(volume))?.size,
  checksums: {
    mayStart: (page) => mayStartEnvironment(page.subarray(0, PROBED_BYTES)),
    ofImage(volume) {
      const found = findEnvironment(readerOf(volume));
      return found
        ? [
            {
              name: 'U-Boot environment',
              offset: 0,
              length: found.size,
              state: found.isSound ? 'holds' : 'fails',
            },
          ]
        : [];
    },
  },
  table: {
    kind: 'environment',
    title: 'U-Boot environment',
    trust: 85,
    lastGeneration: 255,
    finders: [{ at: 'page', find: findTables }],
  },
};
