/** Two versions of a file, as pairs of lines. */
import { diffArrays } from 'diff';
import { hexDigits } from '../../../core/binary/hex';
import { HEX_BYTES, visibleText } from '../../ui/format';

export interface Line {
  readonly text: string;
  /** Its bytes, from the start of the file. */
  readonly start: number;
  readonly end: number;
}

export type Pair =
  { readonly older?: Line; readonly newer?: Line; readonly differs: boolean } | { readonly alike: number };

const HEX_LINE_BYTES = 8;
/** Like lines that stay in sight on each side of a change. */
const CONTEXT = 3;
/** Beyond this many changed lines, the search for like ones would stall the window. */
const MOST_EDITS = 1000;

export const looksLikeText = (bytes: Uint8Array) => !bytes.includes(0);

function linesOf(bytes: Uint8Array, offset: number, asText: boolean): Line[] {
  const decoder = new TextDecoder();
  const lines: Line[] = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = asText
      ? bytes.indexOf(0x0a, start) + 1 || bytes.length
      : Math.min(bytes.length, start + HEX_LINE_BYTES);
    const own = bytes.subarray(start, end);
    const text = asText
      ? decoder.decode(own)
      : `${hexDigits(offset + start, 6)}${Array.from(own, (byte, at) => (at % 4 ? '' : ' ') + HEX_BYTES[byte]).join('')}`;
    lines.push({ text, start: offset + start, end: offset + end });
  }
  return lines;
}

const sideBySide = (older: readonly Line[], newer: readonly Line[]) =>
  Array.from({ length: Math.max(older.length, newer.length) }, (_, index) => ({
    older: older.at(index),
    newer: newer.at(index),
    differs: older.at(index)?.text !== newer.at(index)?.text,
  }));

/** Lines up like lines, where lines were put in or taken out. */
function aligned(older: Line[], newer: Line[]) {
  const [before, after] = [older, newer].map((lines) => lines.map(({ text }) => text));
  const changes = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  if (!changes) return sideBySide(older, newer);
  const stretches: [Line[], Line[]][] = [];
  changes.forEach(({ added, removed, count }, index) => {
    const replaced = added && changes[index - 1]?.removed ? stretches.pop() : undefined;
    stretches.push([
      replaced?.[0] ?? older.splice(0, added ? 0 : count),
      newer.splice(0, removed ? 0 : count),
    ]);
  });
  return stretches.flatMap((stretch) => sideBySide(...stretch));
}

/** Both are the bytes from `offset` on. Long runs of like lines are only counted. */
export function compare(older: Uint8Array, newer: Uint8Array, offset: number, asText: boolean): Pair[] {
  const pairs = (asText ? aligned : sideBySide)(
    linesOf(older, offset, asText),
    linesOf(newer, offset, asText),
  );
  const shown = (line?: Line) => line && { ...line, text: visibleText(line.text).replace(/\n$/, '') };
  const folded: Pair[] = [];
  pairs.forEach((pair, index) => {
    const last = folded.at(-1);
    if (pairs.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ differs }) => differs))
      folded.push({ ...pair, older: shown(pair.older), newer: shown(pair.newer) });
    else if (last && 'alike' in last) folded[folded.length - 1] = { alike: last.alike + 1 };
    else folded.push({ alike: 1 });
  });
  return folded;
}
