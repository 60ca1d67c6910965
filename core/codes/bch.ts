import type { BchCode } from './types';
import { memoize } from '../memoize';
import { degreeOf, fieldOf } from './field';

const keyOf = ({ t, poly }: BchCode): string => `${t}/${poly}`;

/** The odd exponents below 2t. The even roots of the generator are conjugates of these. */
export function oddExponents({ t }: BchCode): number[] {
  return Array.from({ length: t }, (_, i) => 2 * i + 1);
}

/** The exponents of some powers of α and of their conjugates: a list for each class, each class once. */
function conjugateClasses(poly: number, exponents: readonly number[]): number[][] {
  const order = 2 ** degreeOf(poly) - 1;
  const seen = new Set<number>();
  const classes: number[][] = [];
  for (const first of exponents) {
    const conjugates: number[] = [];
    for (let exponent = first % order; !seen.has(exponent); exponent = (2 * exponent) % order) {
      seen.add(exponent);
      conjugates.push(exponent);
    }
    if (conjugates.length > 0) classes.push(conjugates);
  }
  return classes;
}

/** The least binary polynomial that has these powers of α as roots, a bit per coefficient. */
export function binaryPolynomialWithRoots(poly: number, exponents: readonly number[]): bigint {
  const field = fieldOf(poly);
  return conjugateClasses(poly, exponents).reduce(
    (product, conjugates) =>
      field
        .polynomialWithRoots(conjugates)
        .reduce((sum, bit, degree) => (bit ? sum ^ (product << BigInt(degree)) : sum), 0n),
    1n,
  );
}

/** The generator's degree: m·t, or less where classes of roots coincide or are short. */
export const bchParityBits = memoize(
  1024,
  keyOf,
  (code) => conjugateClasses(code.poly, oddExponents(code)).flat().length,
);

const bchGenerator = memoize(256, keyOf, (code) => binaryPolynomialWithRoots(code.poly, oddExponents(code)));

/** x^(d + i) modulo a divisor of degree d, for each i below `count`: highest bit first, zeros after. */
export function reducedPowers(divisor: bigint, count: number): Uint8Array[] {
  const degree = divisor.toString(2).length - 1;
  const bytes = Math.ceil(degree / 8);
  let power = 1n << BigInt(degree - 1);
  return Array.from({ length: count }, () => {
    power <<= 1n;
    if (power >> BigInt(degree)) power ^= divisor;
    const aligned = power << BigInt(bytes * 8 - degree);
    return Uint8Array.from({ length: bytes }, (_, i) =>
      Number((aligned >> BigInt(8 * (bytes - 1 - i))) & 0xffn),
    );
  });
}

/** For each byte of a four-byte message, last first, the parity of each value, in rows of big-endian words. */
const byteRemainders = memoize(32, keyOf, (code) => {
  const words = Math.ceil(bchParityBits(code) / 32);
  const table = new Int32Array(4 * 256 * words);
  reducedPowers(bchGenerator(code), 32).forEach((power, bit) => {
    const row = new Int32Array(words);
    power.forEach((byte, i) => (row[i >> 2] |= byte << (24 - 8 * (i & 3))));
    const first = (bit >> 3) * 256 * words;
    const half = words << (bit & 7);
    for (let i = 0; i < half; i++) table[first + half + i] = table[first + i] ^ row[i % words];
  });
  return table;
});

/** Gives (message · x^d) modulo the generator. A message that is not whole bytes starts with zero bits. */
export function bchEncoder(code: BchCode): (message: Uint8Array) => Uint8Array {
  const table = byteRemainders(code);
  const words = table.length / 1024;
  const parityBytes = Math.ceil(bchParityBits(code) / 8);
  const remainder = new Int32Array(words + 1);
  return (message) => {
    remainder.fill(0);
    // The first word is the short one, as leading zeros change nothing.
    for (let at = 0, end = message.length % 4 || 4; end <= message.length; end += 4) {
      let word = 0;
      while (at < end) word = (word << 8) | message[at++];
      word ^= remainder[0];
      const a = (word & 0xff) * words;
      const b = (256 + ((word >> 8) & 0xff)) * words;
      const c = (512 + ((word >> 16) & 0xff)) * words;
      const d = (768 + (word >>> 24)) * words;
      for (let i = 0; i < words; i++) {
        remainder[i] = remainder[i + 1] ^ table[a + i] ^ table[b + i] ^ table[c + i] ^ table[d + i];
      }
    }
    const parity = new Uint8Array(parityBytes);
    for (let i = 0; i < parityBytes; i++) parity[i] = remainder[i >> 2] >>> (24 - 8 * (i & 3));
    return parity;
  };
}
