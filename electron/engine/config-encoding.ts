/**
 * A config's bytes as text, and back. Each of these encodings gives back the very bytes that it read, so a comment
 * in any other one survives a save too, even where it is shown wrongly.
 */
import { isUtf8 } from 'node:buffer';
import { createSinglebyteDecoder, createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { utf16fromStringLoose, utf16toStringLoose } from '@exodus/bytes/utf16.js';
import { utf8fromStringLoose, utf8toStringLoose } from '@exodus/bytes/utf8.js';
import { ConfigError, escapedForStrings } from '../../core/config';

interface Encoding {
  readonly name: string;
  decode(bytes: Uint8Array): string;
  /** Throws for a character that the encoding lacks. */
  encode(text: string): Uint8Array;
}

const UTF_8: Encoding = { name: 'UTF-8', decode: utf8toStringLoose, encode: utf8fromStringLoose };

const utf16 = (order: 'le' | 'be'): Encoding => ({
  name: `utf-16-${order}`,
  decode: (bytes) => utf16toStringLoose(bytes, `uint8-${order}`),
  encode: (text) => utf16fromStringLoose(text, `uint8-${order}`) as Uint8Array,
});

const windows = (codePage: 1251 | 1252): Encoding => ({
  name: `Windows-${codePage}`,
  decode: (bytes) => createSinglebyteDecoder(`windows-${codePage}`)(bytes),
  encode: (text) => createSinglebyteEncoder(`windows-${codePage}`)(text),
});

const OTHER_ENCODINGS = [utf16('le'), utf16('be'), windows(1252), windows(1251)];
const BYTE_ORDER_MARK = /^\uFEFF*/;

async function encodingOf(bytes: Uint8Array, file: string): Promise<Encoding> {
  // The detector takes 0.1 s to load, which would double the time of a small command.
  if (isUtf8(bytes) && !bytes.includes(0)) return UTF_8;
  const { detect } = await import('jschardet');
  const found = detect(bytes, { detectEncodings: OTHER_ENCODINGS.map(({ name }) => name) });
  const encoding = OTHER_ENCODINGS.find(({ name }) => name === found.encoding);
  if (encoding) return encoding;
  const message = 'This is binary data, not a TOML config. Is it a dump?';
  throw new ConfigError([{ severity: 'error', message }], file);
}

/** The text just as the file has it, but for a byte order mark. */
export async function decodeConfig(bytes: Uint8Array, file: string): Promise<string> {
  return (await encodingOf(bytes, file)).decode(bytes).replace(BYTE_ORDER_MARK, '');
}

function lacks(encoding: Encoding, character: string): boolean {
  try {
    encoding.encode(character);
    return false;
  } catch {
    return true;
  }
}

/** Encodes `text` as `openedBytes` were encoded. In a quoted name, a character that is lacking becomes an escape. */
export async function encodeConfig(
  text: string,
  file: string,
  openedBytes: Uint8Array = new Uint8Array(),
): Promise<{ text: string; bytes: Uint8Array }> {
  const encoding = await encodingOf(openedBytes, file);
  const lacking = new Set([...new Set(text)].filter((character) => lacks(encoding, character)));
  const escaped = escapedForStrings(text, lacking);
  for (const character of lacking) {
    if (!escaped.includes(character)) continue;
    const line = escaped.slice(0, escaped.indexOf(character)).split('\n').length;
    const message =
      `The file is in ${encoding.name}, which has no "${character}". ` +
      'Remove it, or convert the file to UTF-8 in an editor.';
    throw new ConfigError([{ severity: 'error', message, line }], file);
  }
  const mark = BYTE_ORDER_MARK.exec(encoding.decode(openedBytes))?.[0] ?? '';
  return { text: escaped, bytes: encoding.encode(mark + escaped) };
}
