/** A config's bytes as text, and back. TOML is UTF-8. A byte order mark may make it UTF-16, as Windows saves it. */
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { ConfigError } from '../../core/config';

/** What the decoder gives for bytes that are not of the encoding. */
export const UNREADABLE = '\ufffd';

/** The text just as the file has it, but for a byte order mark. Comments may be in any encoding. */
export function decodeConfig(bytes: Uint8Array, file: string): string {
  const text = legacyHookDecode(bytes);
  const refusal = (message: string, line?: number) =>
    new ConfigError([{ severity: 'error', message, line }], file);
  if (text.includes('\0'))
    throw refusal('This is binary data, not a TOML config. Is it a dump? If it is text, save it as UTF-8.');
  const index = text.split('\n').findIndex((line) => line.split('#', 1)[0].includes(UNREADABLE));
  if (index >= 0) throw refusal('This line is not UTF-8. Save the file as UTF-8 in an editor.', index + 1);
  return text;
}

/** With the byte order mark of `openedBytes`, and in the encoding that it stands for. */
export function encodeConfig(text: string, openedBytes: Uint8Array = new Uint8Array()): Uint8Array {
  const encoding = getBOMEncoding(openedBytes);
  if (!encoding) return Buffer.from(text);
  const bytes = Buffer.from(`\ufeff${text}`, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
