/** Stored names are any bytes. These are the texts that stand for them in paths. */
import { uint8ArrayToHex } from 'uint8array-extras';
import { hexDigits } from '../binary/hex';
import { utf8Bytes, utf8Text } from '../binary/text';

const percent = (byte: number) => `%${hexDigits(byte, 2).toUpperCase()}`;

/** The text of `bytes`, and their hex if it does not give them back. Bytes that are not UTF-8 become "%E9". */
export function textOf(bytes: Uint8Array): { text: string; raw?: string } {
  const text = utf8Text(bytes);
  if (!text.includes('\ufffd') || uint8ArrayToHex(utf8Bytes(text)) === uint8ArrayToHex(bytes))
    return { text };
  const escaped = Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : percent(byte)));
  return { text: escaped.join(''), raw: uint8ArrayToHex(bytes) };
}

/** The same for one part of a path, which must not lead elsewhere: "a/b" becomes "a%2Fb", and ".." "%2E%2E". */
export function nameOf(bytes: Uint8Array): { text: string; raw?: string } {
  const { text, raw } = textOf(bytes);
  const safe = text.replace(/^\.\.?$/, (dots) => '%2E'.repeat(dots.length));
  const part = safe.replace(/[/\0]/g, (character) => percent(character.charCodeAt(0))) || '%';
  return { text: part, raw: part === text ? raw : uint8ArrayToHex(bytes) };
}

export function partsOfPath(path: string): string[] {
  return path === '/' ? [] : path.slice(1).split('/');
}
