/** Readers of single values. A read past either end of a buffer throws `Malformed`: it never gives a zero. */
import { popCount } from './bits';
import { Malformed } from './malformed';

export type ByteOrder = 'little' | 'big';
export const BYTE_ORDERS: readonly ByteOrder[] = ['little', 'big'];

export function hasRoom(bytes: Uint8Array, offset: number, length: number): boolean {
  return offset >= 0 && length >= 0 && offset + length <= bytes.length;
}

export function requireRoom(bytes: Uint8Array, offset: number, length: number, what = 'A field'): void {
  if (!hasRoom(bytes, offset, length))
    throw new Malformed(`${what} needs ${length} bytes at ${offset}, and there are only ${bytes.length}.`);
}

/** A view of exactly `length` bytes, where `subarray` would silently give fewer. */
export function bytesAt(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  requireRoom(bytes, offset, length);
  return bytes.subarray(offset, offset + length);
}

export function uint8At(bytes: Uint8Array, offset: number): number {
  requireRoom(bytes, offset, 1);
  return bytes[offset];
}

export function uint16At(bytes: Uint8Array, offset: number, order: ByteOrder): number {
  requireRoom(bytes, offset, 2);
  return order === 'little'
    ? bytes[offset] | (bytes[offset + 1] << 8)
    : (bytes[offset] << 8) | bytes[offset + 1];
}

export function uint32At(bytes: Uint8Array, offset: number, order: ByteOrder): number {
  const first = uint16At(bytes, offset, order);
  const second = uint16At(bytes, offset + 2, order);
  return order === 'little' ? second * 0x10000 + first : first * 0x10000 + second;
}

/** Exact up to 2^53, and the nearest number beyond. */
export function uint64At(bytes: Uint8Array, offset: number, order: ByteOrder): number {
  const first = uint32At(bytes, offset, order);
  const second = uint32At(bytes, offset + 4, order);
  return order === 'little' ? second * 2 ** 32 + first : first * 2 ** 32 + second;
}

/** Whether the bytes at `offset` spell `signature`, one character for each. False if the buffer ends first. */
export function hasSignature(bytes: Uint8Array, offset: number, signature: string): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[offset + i] !== signature.charCodeAt(i)) return false;
  return true;
}

/** In how many bits the bytes at `offset` differ from `signature`. Infinity if the buffer ends first. */
export function signatureFlips(bytes: Uint8Array, offset: number, signature: string): number {
  if (!hasRoom(bytes, offset, signature.length)) return Infinity;
  let flips = 0;
  for (let i = 0; i < signature.length; i++) flips += popCount(signature.charCodeAt(i) ^ bytes[offset + i]);
  return flips;
}

/** A 32-bit magic number as the signature that it is stored as. */
export function signatureOf(magic: number, order: ByteOrder): string {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint32(0, magic, order === 'little');
  return String.fromCharCode(...bytes);
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== value) return false;
  return true;
}

export const alignUp = (offset: number, unit: number): number => Math.ceil(offset / unit) * unit;

/** Erased flash that no ECC has cleaned has a few stray zero bits. Written bytes have about four each. */
export function looksErased(bytes: Uint8Array): boolean {
  let allowed = 1 + (bytes.length >> 3);
  for (let i = 0; i < bytes.length && allowed >= 0; i++)
    if (bytes[i] !== 0xff) allowed -= 8 - popCount(bytes[i]);
  return allowed >= 0;
}
