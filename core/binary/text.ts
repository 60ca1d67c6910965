/** Text inside binary structures. */
import { bytesAt } from './bytes';

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are not UTF-8 become U+FFFD. */
export const utf8Text = (bytes: Uint8Array): string => UTF8.decode(bytes);

export const utf8Bytes = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A field's bytes before its first NUL, or all of them. */
export function beforeNul(field: Uint8Array): Uint8Array {
  const end = field.indexOf(0);
  return end < 0 ? field : field.subarray(0, end);
}

/** The bytes of a string that a NUL must end within the buffer. */
export function cStringAt(bytes: Uint8Array, offset: number): Uint8Array {
  return bytesAt(bytes, offset, bytes.indexOf(0, offset) - offset);
}
