/**
 * U-Boot's environment. The CRC is in the board's byte order, and covers the strings and the padding:
 *
 *     crc (4) | flags (1, redundant form only) | name=value 00 name=value 00 00 | padding
 *
 * Reference: U-Boot, `env_t` in include/env_internal.h, and env/common.c.
 * Limits: it must start a page and be a multiple of 256 bytes, with at most 128 KiB of text in 2 MiB.
 */
import { BYTE_ORDERS, uint32At } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import { utf8Text } from '../../binary/text';
import type { Format } from '../model/format';
import { type Reader, readerOf } from '../model/reader';
import type { Cursor, Sighting } from '../model/table';
import { MTDPARTS, parseMtdparts } from './mtdparts';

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

interface Environment {
  readonly variables: ReadonlyMap<string, string>;
  readonly textEnd: number;
  /** The redundant form's `flags`, which counts its rewrites. */
  readonly counter?: number;
}

/** Undefined unless its CRC holds. Without that it is only text, in which the search for strings finds what is left. */
function readEnvironment(read: Reader): Environment | undefined {
  if (!mayStartEnvironment(read(0, PROBED_BYTES))) return undefined;
  const head = read(0, MAX_TEXT_BYTES);
  const textEnd = head.findIndex((byte, i) => i > CRC_BYTES && byte === 0 && head[i + 1] === 0);
  if (textEnd < 0) return undefined;

  const whole = read(0, MAX_SIZE);
  const start = TEXT_STARTS.find((start) => crcHolds(whole, start, textEnd));
  if (start === undefined) return undefined;
  const variables = new Map<string, string>();
  for (const pair of utf8Text(head.subarray(start, textEnd)).split('\0')) {
    const equals = pair.indexOf('=');
    if (equals > 0) variables.set(pair.slice(0, equals), pair.slice(equals + 1));
  }
  return { variables, textEnd, counter: start > CRC_BYTES ? head[CRC_BYTES] : undefined };
}

function mayStartEnvironment(head: Uint8Array): boolean {
  if (!head.includes(0x3d, CRC_BYTES + 1)) return false;
  // Packed data looks like a name and "=" every few hundred pages, and each try at the CRC reads megabytes.
  const [text] = utf8Text(head.subarray(CRC_BYTES + 1)).split('\0\0');
  if (CONTROL_CHARACTER.test(text)) return false;
  return TEXT_STARTS.some((start) => FIRST_VARIABLE.test(utf8Text(head.subarray(start))));
}

/** The size is not stored, so the CRC is tried at each step of the padding, in both byte orders. */
function crcHolds(bytes: Uint8Array, start: number, textEnd: number): boolean {
  const stored = BYTE_ORDERS.map((order) => uint32At(bytes, 0, order));
  let crc = 0;
  for (let from = start, end = SIZE_STEP; end <= bytes.length; from = end, end += SIZE_STEP) {
    crc = crc32(bytes.subarray(from, end), crc);
    if (end > textEnd && stored.includes(crc)) return true;
  }
  return false;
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
  if (!value.includes(MTDPARTS)) return [];
  return expand(value, variables).split(MTDPARTS).slice(1);
}

function findTables(cursor: Cursor): Sighting[] {
  const found = readEnvironment(cursor.read);
  if (!found) return [];
  const { variables, textEnd, counter } = found;
  const copy = counter === undefined ? '' : ` (redundant, counter ${counter})`;
  // What the kernel is told counts for more than what other variables could tell it.
  const inUse = (name: string) => name === 'bootargs' || name === 'mtdparts';
  const ordered = [...variables].sort(([a], [b]) => Number(inUse(b)) - Number(inUse(a)));
  return ordered.flatMap(([name, value]) =>
    partitionLists(name, value, variables)
      .flatMap((list) => parseMtdparts(list, cursor.chip))
      .map((table) => {
        const description = `U-Boot environment${copy}, variable ${name}, device ${table.device}`;
        return {
          ...table,
          place: cursor.place(description, textEnd, true),
          generation: counter,
          extent: textEnd,
        };
      }),
  );
}

export const environment: Format = {
  name: 'U-Boot environment',
  confirm: (_, volume) => readEnvironment(readerOf(volume)) !== undefined,
  table: {
    kind: 'environment',
    title: 'U-Boot environment',
    trust: 85,
    lastGeneration: 255,
    finders: [{ at: 'page', find: findTables }],
  },
};
