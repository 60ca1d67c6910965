/** Reads what people type into the go-to and find boxes. A string result says what is wrong. */
import { hexToBytes } from '../../core/binary/hex';
import { rawPageSize } from '../../core/layout/layout';
import type { Geometry } from '../../core/layout/model';
import type { DataPosition } from '../../core/results/pages';
import { formatCount, parseInteger } from '../ui/format';

export type PlaceUnit = 'page' | 'block' | 'offset';

const UNITS: readonly PlaceUnit[] = ['page', 'block', 'offset'];

/** A number in `unit`, unless the text names another: "block 3", "b3", "o 0x840". */
export function parsePlace(
  text: string,
  unit: PlaceUnit,
  geometry: Geometry,
  pageCount: number,
): DataPosition | string {
  const [, word = '', digits = ''] = /^\s*([a-z]*)\s*(.*)$/i.exec(text) ?? [];
  const named = word ? UNITS.find((each) => each.startsWith(word.toLowerCase())) : unit;
  const number = parseInteger(digits);
  if (!named || number === undefined || number < 0) return 'Type a number, in decimal or with 0x in hex.';

  if (pageCount === 0) return 'The dump is shorter than one page.';

  const size = rawPageSize(geometry);
  const unitBytes = { page: size, block: size * geometry.pagesPerBlock, offset: 1 }[named];
  const last = Math.ceil((pageCount * size) / unitBytes) - 1;
  if (number > last) return `The last ${named} is ${formatCount(last)}.`;
  return { page: Math.floor((number * unitBytes) / size), offset: (number * unitBytes) % size };
}

export function parseHexBytes(text: string): Uint8Array | undefined {
  const digits = text.replace(/0x|[\s,]/gi, '');
  return digits ? hexToBytes(digits) : undefined;
}

export const PATTERN_KINDS = [
  { value: 'text', label: 'Text' },
  { value: 'hex', label: 'Hex' },
] as const;

export type PatternKind = (typeof PATTERN_KINDS)[number]['value'];

export function parsePattern(text: string, kind: PatternKind): Uint8Array | string {
  if (kind === 'hex') return parseHexBytes(text) ?? 'Type whole bytes in hex, such as 55 42 49 23.';
  return text ? new TextEncoder().encode(text) : 'Type the text to find.';
}
