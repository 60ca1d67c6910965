import { hexToBytes } from '../../binary/hex';
import { InputError } from '../../errors';
import { plainLine } from '../../capture/text';

const MAX_BYTES = 1024 * 1024;
const SEPARATORS = /[\s,;:{}[\]()"'-]+/;
const PROMPT = /^(?:=>|(?:\S{1,40}@\S{1,80})?[$#])(?: |$)/;
/** "00000010:" from xxd, U-Boot and the kernel, or the bare offset of hexdump, od and hex editors. */
const OFFSET_COLUMN = /^(?:[a-z_][\w ]*: *)??(?:0x)?([0-9a-f]{2,16})h?(?::\s+|\s+)/i;

/**
 * Reads hex as people paste it: "2c da", "2cda", "0x2c, 0xda", "2Ch DAh", "\x2c\xda", "2c:da", a C array, or the
 * output of xxd, hexdump, od, a hex editor, U-Boot's md.b or the kernel log.
 */
export function parseHex(text: string): Uint8Array {
  const lines = text.split(/\r\n?|\n/).map((line) => plainLine(line).trim());
  const bytes = parseListing(lines) ?? parseBareLines(lines);
  if (bytes.length === 0)
    throw new InputError('There are no hex bytes here. Give them like "2c da 90 95 06".');
  return Uint8Array.from(bytes);
}

/** Shell prompts are passed over, and so is a title: words before the first byte, none of which is hex. */
function parseBareLines(lines: readonly string[]): number[] {
  const bytes: number[] = [];
  lines.forEach((line, index) => {
    const tokens = PROMPT.test(line) ? [] : tokensOf(line);
    if (bytes.length === 0 && tokens.length > 1 && !tokens.some(tokenBytes)) return;
    for (const token of tokens) {
      const more = tokenBytes(token);
      if (!more) {
        throw new InputError(
          `Line ${index + 1}: "${token.slice(0, 20)}" is not hex. Give two hex digits for each byte.`,
        );
      }
      for (const byte of more) bytes.push(byte);
    }
  });
  return bytes;
}

function tokensOf(line: string): string[] {
  return line
    .replace(/\/\*.*?\*\/|(\/\/|#).*/g, ' ')
    .replace(/^.*=|^(?=[\w ]*[g-wyz])[a-z][\w ]*:/i, '')
    .replace(/\\x/gi, ' 0x')
    .split(SEPARATORS)
    .filter((token) => token !== '');
}

function tokenBytes(token: string): Uint8Array | undefined {
  const match = /^(?:0x([0-9a-f]+)|([0-9a-f]+)h?)$/i.exec(token);
  const digits = match?.[1]?.padStart(2, '0') ?? match?.[2];
  return digits === undefined ? undefined : hexToBytes(digits);
}

interface Row {
  readonly lineNumber: number;
  readonly offset: string;
  readonly bytes: number[];
  /** A "*" before it stands for repeats of the row above. */
  readonly afterRepeats: boolean;
}

/** Lines that begin with offsets. These must add up, so that a lost line cannot shift the fields. */
function parseListing(lines: readonly string[]): number[] | undefined {
  const rows = lines.flatMap((line, index) => parseRow(line, index + 1, lines[index - 1] === '*') ?? []);
  if (rows.length === 0 || rows[0].bytes.length === 0) return undefined;
  const width = rows[0].bytes.length;
  const follows = (radix: number) =>
    parseInt(rows[1].offset, radix) - parseInt(rows[0].offset, radix) === width;
  const radix = (rows.length > 1 && [16, 8, 10].find(follows)) || 16;

  const bytes: number[] = [];
  rows.forEach((row, index) => {
    const offset = parseInt(row.offset, radix) - parseInt(rows[0].offset, radix);
    const repeated = row.afterRepeats && offset <= MAX_BYTES ? (rows[index - 1]?.bytes ?? []) : [];
    while (repeated.length > 0 && bytes.length < offset) bytes.push(...repeated);
    if (offset !== bytes.length) {
      throw new InputError(
        `Line ${row.lineNumber}: its offset is ${row.offset}, but ${bytes.length} bytes come before it. ` +
          'A line is missing or garbled.',
      );
    }
    bytes.push(...row.bytes);
  });
  return bytes;
}

function parseRow(line: string, lineNumber: number, afterRepeats: boolean): Row | undefined {
  if (afterRepeats && /^[0-9a-f]{6,}$/i.test(line))
    return { lineNumber, offset: line, bytes: [], afterRepeats };
  const match = OFFSET_COLUMN.exec(line);
  if (!match) return undefined;
  const [column, offset] = match;
  // The text column starts at a bar, after a wide space or, at the latest, after sixteen bytes.
  const tokens = line
    .slice(column.length)
    .split(/\||\s{3,}/)[0]
    .trim()
    .split(/\s+/);
  const isOffset = /:\s+$/.test(column) || (offset.length >= 4 && offset.length > tokens[0].length);
  if (!isOffset || !tokenBytes(tokens[0])) return undefined;
  const end = tokens.findIndex((token) => token.length !== tokens[0].length || !tokenBytes(token));
  const bytes = tokens.slice(0, end < 0 ? undefined : end).flatMap((token) => [...(tokenBytes(token) ?? [])]);
  return { lineNumber, offset, afterRepeats, bytes: bytes.slice(0, bytes.length >= 32 ? 32 : 16) };
}
