import type { ReedSolomonCode } from '../layout/model';
import { memoize } from '../memoize';
import { setBit } from './bits';
import { degreeOf, fieldOf } from './field';

export function reedSolomonParityBits({ t, poly }: ReedSolomonCode): number {
  return 8 * Math.ceil((2 * t * degreeOf(poly)) / 8);
}

/** Where in the parity stream bit `bit` of the coefficient of x^`degree` is stored. */
export function reedSolomonParityIndex(code: ReedSolomonCode, degree: number, bit: number): number {
  const m = degreeOf(code.poly);
  const slot = code.slotOrder === 'lowest-first' ? degree : 2 * code.t - 1 - degree;
  return code.packing === 'little-endian' ? (slot * m + bit) ^ 7 : slot * m + m - 1 - bit;
}

const generatorOf = memoize(
  32,
  ({ t, poly, firstRoot }: ReedSolomonCode) => `${t}/${poly}/${firstRoot}`,
  ({ t, poly, firstRoot }) =>
    Uint16Array.from(
      fieldOf(poly).polynomialWithRoots(Array.from({ length: 2 * t }, (_, i) => firstRoot + i)),
    ),
);

/** (message · x^2t) modulo the generator, packed as it is stored. */
export function reedSolomonParity(code: ReedSolomonCode, message: Uint8Array): Uint8Array {
  const field = fieldOf(code.poly);
  const generator = generatorOf(code);
  const remainder = new Uint16Array(2 * code.t);
  const top = remainder.length - 1;
  for (const symbol of code.dataOrder === 'highest-first' ? message : message.toReversed()) {
    const feedback = symbol ^ remainder[top];
    for (let i = top; i > 0; i--) remainder[i] = remainder[i - 1] ^ field.multiply(feedback, generator[i]);
    remainder[0] = field.multiply(feedback, generator[0]);
  }

  const parity = new Uint8Array(reedSolomonParityBits(code) / 8);
  remainder.forEach((coefficient, degree) => {
    for (let bit = 0; bit < field.m; bit++) {
      if (coefficient & (1 << bit)) setBit(parity, reedSolomonParityIndex(code, degree, bit));
    }
  });
  return parity;
}
