import type { BitOrder } from '../layout/model';
import { ADDRESS_FLIP } from '../layout/ranges';

export function popCount(value: number): number {
  const pairs = value - ((value >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The mask, within its byte, of the bit with this number in a range. */
export function bitMask(index: number, order: BitOrder = 'msb'): number {
  return 1 << ((index ^ ADDRESS_FLIP[order]) & 7);
}

export function setBit(bytes: Uint8Array, index: number, order: BitOrder = 'msb'): void {
  bytes[index >> 3] |= bitMask(index, order);
}

/** Sets bits `[start, end)`. */
export function setBits(bytes: Uint8Array, start: number, end: number, order: BitOrder): void {
  for (let bit = start; bit < end;) {
    const wholeBytes = bit % 8 === 0 ? (end - bit) >> 3 : 0;
    if (wholeBytes > 0) bytes.fill(0xff, bit / 8, bit / 8 + wholeBytes);
    else setBit(bytes, bit, order);
    bit += wholeBytes * 8 || 1;
  }
}

/** For each XOR of the bit numbers, what it makes of every byte. */
const PERMUTED_BYTES = Array.from({ length: 8 }, (_, flip) =>
  Uint8Array.from({ length: 256 }, (_, value) => {
    let permuted = 0;
    for (let bit = 0; bit < 8; bit++) permuted |= ((value >> bit) & 1) << (bit ^ flip);
    return permuted;
  }),
);

/** The table that rewrites a byte in one bit order to say the same in another. */
export function reorderTable(from: BitOrder, to: BitOrder): Uint8Array {
  return PERMUTED_BYTES[ADDRESS_FLIP[from] ^ ADDRESS_FLIP[to]];
}

/** A place in a stream of bits. */
export interface BitCursor {
  readonly bytes: Uint8Array;
  readonly bit: number;
  readonly order: BitOrder;
}

export function copyBits(from: BitCursor, to: BitCursor, length: number): void {
  let copied = 0;
  if (from.bit % 8 === 0 && to.bit % 8 === 0) {
    const table = reorderTable(from.order, to.order);
    const source = from.bit / 8;
    const target = to.bit / 8;
    for (let i = 0; i < length >> 3; i++) to.bytes[target + i] = table[from.bytes[source + i]];
    copied = length & ~7;
  }
  for (let i = copied; i < length; i++) {
    const mask = bitMask(to.bit + i, to.order);
    if (from.bytes[(from.bit + i) >> 3] & bitMask(from.bit + i, from.order))
      to.bytes[(to.bit + i) >> 3] |= mask;
    else to.bytes[(to.bit + i) >> 3] &= ~mask;
  }
}

export function xorInto(target: Uint8Array, mask: Uint8Array): void {
  for (let i = Math.min(target.length, mask.length) - 1; i >= 0; i--) target[i] ^= mask[i];
}
