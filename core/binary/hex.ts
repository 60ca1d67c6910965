import { hexToUint8Array } from 'uint8array-extras';

/** The bytes that bare pairs of hex digits spell, or undefined for any other text. */
export function hexToBytes(digits: string): Uint8Array | undefined {
  return digits.length % 2 === 0 && /^[\da-f]*$/i.test(digits) ? hexToUint8Array(digits) : undefined;
}

/** "1F", with leading zeros up to `width` digits. */
export function hexDigits(value: number, width = 1): string {
  return value.toString(16).toUpperCase().padStart(width, '0');
}

/** "0x1F". */
export function formatHex(value: number, width = 1): string {
  return `0x${hexDigits(value, width)}`;
}
