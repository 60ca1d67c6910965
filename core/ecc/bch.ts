import type { BchCode } from '../layout/model';
import { memoize } from '../memoize';
import { degreeOf, fieldOf } from './field';

const keyOf = ({ t, poly }: BchCode): string => `${t}/${poly}`;

/** The exponents of the generator's roots: those from 1 to 2t with their conjugates, a list per class. */
function rootClasses({ t, poly }: BchCode): number[][] {
  const order = 2 ** degreeOf(poly) - 1;
  const seen = new Set<number>();
  const classes: number[][] = [];
  for (let first = 1; first < 2 * t; first += 2) {
    const conjugates: number[] = [];
    for (let exponent = first % order; !seen.has(exponent); exponent = (2 * exponent) % order) {
      seen.add(exponent);
      conjugates.push(exponent);
    }
    if (conjugates.length > 0) classes.push(conjugates);
  }
  return classes;
}

/** The generator's degree: m·t, or less where classes of roots coincide or are short. */
export const bchParityBits = memoize(1024, keyOf, (code) => rootClasses(code).flat().length);

/** The product of the minimal polynomials of α^1 to α^2t, a bit per coefficient. */
export const bchGenerator = memoize(256, keyOf, (code): bigint => {
  const field = fieldOf(code.poly);
  return rootClasses(code).reduce(
    (generator, exponents) =>
      field
        .polynomialWithRoots(exponents)
        .reduce((product, bit, degree) => (bit ? product ^ (generator << BigInt(degree)) : product), 0n),
    1n,
  );
});

/** x^(d + i) modulo the generator of degree d, for each i below `count`: highest bit first, zeros after. */
export function bchReducedPowers(code: BchCode, count: number): Uint8Array[] {
  const degree = bchParityBits(code);
  const generator = bchGenerator(code);
  const bytes = Math.ceil(degree / 8);
  let power = 1n << BigInt(degree - 1);
  return Array.from({ length: count }, () => {
    power <<= 1n;
    if (power >> BigInt(degree)) power ^= generator;
    const aligned = power << BigInt(bytes * 8 - degree);
    return Uint8Array.from({ length: bytes }, (_, i) =>
      Number((aligned >> BigInt(8 * (bytes - 1 - i))) & 0xffn),
    );
  });
}

/** The parity of each one-byte message, in rows of big-endian words. */
const byteRemainders = memoize(32, keyOf, (code) => {
  const words = Math.ceil(bchParityBits(code) / 32);
  const table = new Int32Array(256 * words);
  bchReducedPowers(code, 8).forEach((power, bit) => {
    for (let value = 0; value < 256; value++) {
      if (!(value & (1 << bit))) continue;
      power.forEach((byte, i) => (table[value * words + (i >> 2)] ^= byte << (24 - 8 * (i & 3))));
    }
  });
  return table;
});

/** (message · x^d) modulo the generator. A message that is not whole bytes starts with zero bits. */
export function bchParity(code: BchCode, message: Uint8Array): Uint8Array {
  const table = byteRemainders(code);
  const words = table.length / 256;
  const remainder = new Int32Array(words + 1);
  for (let at = 0; at < message.length; at++) {
    const row = ((remainder[0] >>> 24) ^ message[at]) * words;
    for (let i = 0; i < words; i++) {
      remainder[i] = ((remainder[i] << 8) | (remainder[i + 1] >>> 24)) ^ table[row + i];
    }
  }
  const parity = new Uint8Array(Math.ceil(bchParityBits(code) / 8));
  for (let i = 0; i < parity.length; i++) parity[i] = remainder[i >> 2] >>> (24 - 8 * (i & 3));
  return parity;
}
