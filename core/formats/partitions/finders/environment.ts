import CRC32 from 'crc-32';
import { latin1Text, u32, utf8Text } from '../../bytes';
import type { Cursor, Finder } from '../cursor';
import { MTDPARTS, parseMtdparts } from './mtdparts';

const CRC_BYTES = 4;
const MAX_TEXT_BYTES = 128 * 1024;
const MAX_SIZE = 2 * 1024 * 1024;
const SIZE_STEP = 256;
const MAX_VALUE_LENGTH = 8192;
const MAX_EXPANSIONS = 4;
const FIRST_VARIABLE = /^[\w#.:-]{1,60}=/;
const CONTROL_CHARACTER = /[^\0\s -\xff]/;

interface Environment {
  readonly variables: ReadonlyMap<string, string>;
  readonly textEnd: number;
  readonly verified: boolean;
  /** Only the redundant form has one. */
  readonly counter?: number;
}

/** Reads a U-Boot environment: a CRC, a counter in the redundant form, then `name=value` strings. */
export function readEnvironment(cursor: Cursor): Environment | undefined {
  if (!mayStartEnvironment(cursor.read(0, 72))) return undefined;
  const head = cursor.read(0, MAX_TEXT_BYTES);
  const textEnd = head.findIndex((byte, i) => i > CRC_BYTES && byte === 0 && head[i + 1] === 0);
  if (textEnd < 0) return undefined;

  const whole = cursor.read(0, MAX_SIZE);
  const verifiedStart = [CRC_BYTES, CRC_BYTES + 1].find((start) => crcHolds(whole, start, textEnd));
  const start = verifiedStart ?? (isNameByte(head[CRC_BYTES]) ? CRC_BYTES : CRC_BYTES + 1);
  const variables = new Map<string, string>();
  for (const pair of utf8Text(head.subarray(start, textEnd)).split('\0')) {
    const equals = pair.indexOf('=');
    if (equals > 0) variables.set(pair.slice(0, equals), pair.slice(equals + 1));
  }
  const counter = start > CRC_BYTES ? head[CRC_BYTES] : undefined;
  return { variables, textEnd, verified: verifiedStart !== undefined, counter };
}

function isNameByte(byte: number): boolean {
  return byte > 0x20 && byte < 0x7f;
}

function mayStartEnvironment(head: Uint8Array): boolean {
  if (!head.includes(0x3d, CRC_BYTES + 1)) return false;
  // Packed data looks like a name and "=" every few hundred pages, and each try at the CRC reads megabytes.
  const [text] = latin1Text(head.subarray(CRC_BYTES + 1)).split('\0\0');
  if (CONTROL_CHARACTER.test(text)) return false;
  return [CRC_BYTES, CRC_BYTES + 1].some((start) => FIRST_VARIABLE.test(latin1Text(head.subarray(start))));
}

/** The size is not stored, so the CRC is tried at each step of the padding, in both byte orders. */
function crcHolds(bytes: Uint8Array, start: number, textEnd: number): boolean {
  const stored = [u32(bytes, 0), u32(bytes, 0, true)];
  let crc = 0;
  for (let from = start, end = SIZE_STEP; end <= bytes.length; from = end, end += SIZE_STEP) {
    crc = CRC32.buf(bytes.subarray(from, end), crc);
    if (end > textEnd && stored.includes(crc >>> 0)) return true;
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

export const environmentFinder: Finder = {
  at: 'page',
  find(cursor) {
    const environment = readEnvironment(cursor);
    // Without its CRC it is only text, in which the search for strings finds whatever is left.
    if (!environment?.verified) return [];
    const { variables, textEnd, counter } = environment;
    const copy = counter === undefined ? '' : ` (redundant, counter ${counter})`;
    // What the kernel is told counts for more than what other variables could tell it.
    const inUse = (name: string) => name === 'bootargs' || name === 'mtdparts';
    const ordered = [...variables].sort(([a], [b]) => Number(inUse(b)) - Number(inUse(a)));
    return ordered.flatMap(([name, value]) =>
      partitionLists(name, value, variables)
        .flatMap((list) => parseMtdparts(list, cursor.chip))
        .map((table) => {
          const description = `U-Boot environment${copy}, variable ${name}, device ${table.device}`;
          const place = cursor.place('environment', description, textEnd, true);
          return { ...table, place, generation: counter, extent: textEnd };
        }),
    );
  },
};
