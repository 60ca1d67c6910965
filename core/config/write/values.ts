/** Values as TOML text, laid out for people. */
import { formatHex, hexDigits } from '../../binary/hex';
import type { MessagePart } from '../../layout/model';
import { isByteAligned, isFill } from '../../layout/ranges';

/** With the longest key before it, a value of this width still fits a narrow pane. */
const WIDTH = 64;
const INDENT = '  ';

export function text(value: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029\uFEFF]/g, escape);
}

export function tableName(name: string): string {
  return /^[\w-]+$/.test(name) ? name : text(name);
}

function inRows(items: readonly string[], perRow: number, separator: string): string[] {
  return Array.from({ length: Math.ceil(items.length / perRow) }, (_, row) =>
    items.slice(row * perRow, (row + 1) * perRow).join(separator),
  );
}

export function hexBytes(bytes: ArrayLike<number>): string {
  const pairs = Array.from(bytes, (byte) => hexDigits(byte, 2));
  const rows = inRows(pairs, WIDTH / 2, '');
  return rows.length > 1 ? `"""\n${rows.join('\n')}\n"""` : `"${rows.join('')}"`;
}

export function inlineList(items: readonly (string | number)[]): string {
  return `[${items.join(', ')}]`;
}

/** On one line if it fits, or else in rows of `perRow` items. */
export function list(items: readonly string[], perRow = 1): string {
  const inline = inlineList(items);
  if (inline.length <= WIDTH) return inline;
  const rows = inRows(items, perRow, ', ').map((row) => `${INDENT}${row},\n`);
  return `[\n${rows.join('')}]`;
}

export function inlineTable(fields: Readonly<Record<string, string | number>>): string {
  const pairs = Object.entries(fields).map(([key, value]) => `${key} = ${value}`);
  return `{ ${pairs.join(', ')} }`;
}

export function part(value: MessagePart): string {
  if (isFill(value)) return inlineTable({ fill: formatHex(value.fill), bytes: value.bytes });
  if (isByteAligned(value)) return inlineList([value.start / 8, value.end / 8]);
  return inlineTable({ bits: inlineList([value.start, value.end]) });
}

export function groups(lists: readonly (readonly MessagePart[])[]): string {
  return list(lists.map((parts) => inlineList(parts.map(part))));
}
