import type { BchCode } from '../layout/model';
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

export const bchGenerator = memoize(256, keyOf, (code) =>
  binaryPolynomialWithRoots(code.poly, oddExponents(code)),
);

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

/** The parity of each one-byte message, in rows of big-endian words. */
const byteRemainders = memoize(32, keyOf, (code) => {
  const words = Math.ceil(bchParityBits(code) / 32);
  const table = new Int32Array(256 * words);
  reducedPowers(bchGenerator(code), 8).forEach((power, bit) => {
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
