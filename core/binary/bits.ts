/** The order in which a byte's bits are taken: 7..0, 0..7, or 3,2,1,0,7,6,5,4. */
export type BitOrder = 'msb' | 'lsb' | 'nibble';

/** XOR a bit's number in a range with this to get its address 8·byte + k, where k = 0 is least significant. */
export const ADDRESS_FLIP: Readonly<Record<BitOrder, number>> = { msb: 7, lsb: 0, nibble: 3 };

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

function copySingleBits(from: BitCursor, to: BitCursor, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const mask = bitMask(to.bit + i, to.order);
    if (from.bytes[(from.bit + i) >> 3] & bitMask(from.bit + i, from.order))
      to.bytes[(to.bit + i) >> 3] |= mask;
    else to.bytes[(to.bit + i) >> 3] &= ~mask;
  }
}

/** Fills `count` whole bytes of the target, which start `start` bits after the cursors. */
function copyBytes(from: BitCursor, to: BitCursor, start: number, count: number): void {
  const [source, target] = [from.bytes, to.bytes];
  const [sourceAt, targetAt] = [(from.bit + start) >> 3, (to.bit + start) >> 3];
  const shift = (from.bit + start) & 7;
  if (shift === 0 && from.order === to.order)
    return target.set(source.subarray(sourceAt, sourceAt + count), targetAt);

  const toMsb = reorderTable(from.order, 'msb');
  const fromMsb = reorderTable('msb', to.order);
  for (let i = 0; i < count; i++) {
    const next = shift === 0 ? 0 : toMsb[source[sourceAt + i + 1]] >> (8 - shift);
    target[targetAt + i] = fromMsb[((toMsb[source[sourceAt + i]] << shift) | next) & 0xff];
  }
}

export function copyBits(from: BitCursor, to: BitCursor, length: number): void {
  const lead = Math.min(length, -to.bit & 7);
  const wholeBytes = (length - lead) >> 3;
  copySingleBits(from, to, 0, lead);
  if (wholeBytes > 0) copyBytes(from, to, lead, wholeBytes);
  copySingleBits(from, to, lead + 8 * wholeBytes, length);
}

export function xorInto(target: Uint8Array, mask: Uint8Array): void {
  for (let i = Math.min(target.length, mask.length) - 1; i >= 0; i--) target[i] ^= mask[i];
}
