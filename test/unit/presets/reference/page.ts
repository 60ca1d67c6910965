import type { Random } from '../../../../core/random';
import { bchParity } from './codes';

function listOf(length: number, item: (index: number) => number): number[] {
  const list: number[] = [];
  for (let i = 0; i < length; i++) list.push(item(i));
  return list;
}

export const span = (start: number, length: number) => listOf(length, (i) => start + i);
export const bitsOf = (offsets: number[]) => listOf(8 * offsets.length, (i) => 8 * offsets[i >> 3] + (i & 7));

const SHIFTS = {
  msb: [7, 6, 5, 4, 3, 2, 1, 0],
  lsb: [0, 1, 2, 3, 4, 5, 6, 7],
  nibble: [3, 2, 1, 0, 7, 6, 5, 4],
};

export interface Bch {
  t: number;
  poly: number;
  order?: keyof typeof SHIFTS;
  masked?: boolean;
}

/** A raw page while it is written. Each codeword gets its flips as soon as it has its parity. */
export class Page {
  bytes: Uint8Array;
  flips = 0;

  constructor(
    readonly P: number,
    readonly O: number,
    readonly number: number,
    private readonly random: Random,
    private readonly flipsFor: (t: number) => number,
  ) {
    this.bytes = new Uint8Array(P + O).fill(0xff);
  }

  get = (offsets: number[]) => offsets.map((offset) => this.bytes[offset]);

  put(offsets: number[], values: ArrayLike<number>) {
    offsets.forEach((offset, i) => (this.bytes[offset] = values[i]));
  }

  xor(offsets: number[], key: number[]) {
    offsets.forEach((offset, i) => (this.bytes[offset] ^= key[i]));
  }

  swap(a: number, b: number) {
    this.put([a, b], this.get([b, a]));
  }

  getBits(bits: number[], order: keyof typeof SHIFTS) {
    return bits.map((bit) => (this.bytes[bit >> 3] >> SHIFTS[order][bit & 7]) & 1);
  }

  putBits(bits: number[], values: number[], order: keyof typeof SHIFTS) {
    bits.forEach((bit, i) => {
      const shift = SHIFTS[order][bit & 7];
      this.bytes[bit >> 3] = (this.bytes[bit >> 3] & ~(1 << shift)) | (values[i] << shift);
    });
  }

  bchInBits({ t, poly, order = 'msb', masked = false }: Bch, message: number[], parity: number[]) {
    const invert = (bits) => bits.map((bit) => bit ^ Number(masked));
    const remainder = bchParity(invert(this.getBits(message, order)), poly, t);
    this.putBits(parity, invert(parity.map((_, i) => remainder[i] ?? 0)), order);
    this.wear(t, [...message, ...parity.slice(0, remainder.length)], order);
  }

  bch(code: Bch, message: number[], parity: number[]) {
    this.bchInBits(code, bitsOf(message), bitsOf(parity));
  }

  /** For the codes that work on bytes. */
  protect(t: number, encode: (message: number[]) => number[], message: number[], parity: number[]) {
    this.put(parity, encode(this.get(message)));
    this.wear(t, bitsOf(message), 'msb');
  }

  /** Replaces the page by the bytes at `offsets`, as a driver's raw read does. -1 is an FF that it adds. */
  rearrange(offsets: number[]) {
    this.bytes = this.bytes.map((_, i) => this.bytes[offsets[i]] ?? 0xff);
  }

  private wear(t: number, bits: number[], order: keyof typeof SHIFTS) {
    const chosen = new Set<number>();
    for (const count = this.flipsFor(t); chosen.size < count;) chosen.add(this.random.pick(bits));
    for (const bit of chosen) this.bytes[bit >> 3] ^= 1 << SHIFTS[order][bit & 7];
    this.flips += chosen.size;
  }
}
