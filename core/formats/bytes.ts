/** Small readers for binary structures. Bytes past the end read as 0, so a parser checks lengths once. */
import { popCount } from '../binary/bits';

export function u16(bytes: Uint8Array, offset: number, bigEndian = false): number {
  return bigEndian ? (bytes[offset] << 8) | bytes[offset + 1] : bytes[offset] | (bytes[offset + 1] << 8);
}

export function u32(bytes: Uint8Array, offset: number, bigEndian = false): number {
  const [first, second] = [u16(bytes, offset, bigEndian), u16(bytes, offset + 2, bigEndian)];
  return bigEndian ? first * 0x10000 + second : second * 0x10000 + first;
}

/** One byte for each character. */
function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 4096) {
    text += String.fromCharCode(...bytes.subarray(start, start + 4096));
  }
  return text;
}

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are not UTF-8 become U+FFFD. */
export const utf8Text = (bytes: Uint8Array): string => UTF8.decode(bytes);

export const utf8Length = (text: string): number => new TextEncoder().encode(text).length;

/** The bytes up to the first NUL, at most `maxLength` of them. */
export function cBytes(bytes: Uint8Array, offset: number, maxLength: number): Uint8Array {
  const field = bytes.subarray(offset, offset + maxLength);
  const end = field.indexOf(0);
  return end < 0 ? field : field.subarray(0, end);
}

export function cString(bytes: Uint8Array, offset: number, maxLength: number): string {
  return utf8Text(cBytes(bytes, offset, maxLength));
}

/** Whether the bytes at `offset` spell `signature`, one character for each. */
export function hasSignature(bytes: Uint8Array, offset: number, signature: string): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[offset + i] !== signature.charCodeAt(i)) return false;
  return true;
}

/** In how many bits the bytes at `offset` differ from `signature`. */
export function signatureFlips(bytes: Uint8Array, offset: number, signature: string): number {
  return latin1Bytes(signature).reduce((flips, byte, i) => flips + popCount(byte ^ bytes[offset + i]), 0);
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== value) return false;
  return true;
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** A CRC of 16 or 32 bits that takes each byte's highest bit first and has no final XOR. */
export function msbFirstCrc(bytes: Uint8Array, width: 16 | 32, polynomial: number, initial: number): number {
  const unused = 32 - width;
  let crc = initial << unused;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << unused : 0);
  }
  return crc >>> unused;
}

export function hex(value: number, digits = 1): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}
