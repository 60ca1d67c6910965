/** A config's bytes as text, and back. TOML is UTF-8. A byte order mark may make it UTF-16, as Windows saves it. */
import { isUtf8 } from 'node:buffer';
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { ConfigError } from '../../core/config';

/** What the decoder gives for bytes that are not of the encoding. */
const UNREADABLE = '\ufffd';
const UNREAD_COMMENTS = /#.*\ufffd.*/g;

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

/** The stored bytes of the comments that are in a code page, unless the text has changed any of them. */
function storedComments(text: string, openedBytes: Uint8Array): Buffer[] | undefined {
  const stored = (Buffer.from(openedBytes).toString('latin1').match(/#.*/g) ?? [])
    .map((comment) => Buffer.from(comment, 'latin1'))
    .filter((comment) => !isUtf8(comment));
  return stored.join('\n') === (text.match(UNREAD_COMMENTS) ?? []).join('\n') ? stored : undefined;
}

/** Whether saving would replace a comment's bytes by marks for what could not be read. */
export function spoilsComments(text: string, openedBytes: Uint8Array): boolean {
  return text.includes(UNREADABLE) && !isUtf8(openedBytes) && !storedComments(text, openedBytes);
}

/** With the byte order mark of `openedBytes`, and in the encoding that it stands for. */
export function encodeConfig(text: string, openedBytes: Uint8Array = new Uint8Array()): Uint8Array {
  const encoding = getBOMEncoding(openedBytes);
  const marked = encoding ? `\ufeff${text}` : text;
  if (encoding === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16();
  const comments = storedComments(text, openedBytes);
  if (!comments) return Buffer.from(marked);
  return Buffer.concat(
    marked.split(UNREAD_COMMENTS).flatMap((part, i) => [Buffer.from(part), ...comments.slice(i, i + 1)]),
  );
}
