import { bitMask } from '../../../ecc/bits';
import { defaultPolynomial, fieldOf, type Field } from '../../../ecc/field';
import type { BitOrder, Range } from '../../../layout/model';
import { memoize } from '../../../memoize';

/**
 * β = α^step, a candidate root of the generator, with pages read in one bit order. All fields of one size are
 * the same field, so one set of tables serves every polynomial of that degree.
 */
export class Root {
  /** The logarithm of Σ bₖ·β⁻ᵏ over the bits of each byte value, or -1 if that is zero. */
  readonly byteLogs = new Int32Array(256);
  /** The logarithm of β⁻⁸. */
  readonly byteStep: number;

  constructor(
    readonly field: Field,
    readonly step: number,
    readonly order: BitOrder,
  ) {
    const sums = this.byteLogs;
    for (let k = 0; k < 8; k++) sums[bitMask(k, order)] = field.exp[this.logOfPower(-k)];
    for (let value = 3; value < 256; value++) sums[value] = sums[value & -value] ^ sums[value & (value - 1)];
    for (let value = 0; value < 256; value++) sums[value] = sums[value] === 0 ? -1 : field.log[sums[value]];
    this.byteStep = this.logOfPower(-8);
  }

  /** The logarithm of β to any whole power. */
  logOfPower(exponent: number): number {
    const log = ((exponent % this.field.order) * this.step) % this.field.order;
    return log < 0 ? log + this.field.order : log;
  }

  timesPower(value: number, exponent: number): number {
    return value === 0 ? 0 : this.field.exp[this.field.log[value] + this.logOfPower(exponent)];
  }

  /** Σ bₖ·β⁻ᵏ over those bits of one byte that come before `bit`, which counts from the page's start. */
  partialSum(byte: number, bit: number): number {
    const log = this.byteLogs[byte & FIRST_BITS[this.order][bit & 7]];
    return log < 0 ? 0 : this.field.exp[log + this.logOfPower(-(bit & ~7))];
  }

  /** Σ bₖ·β⁻ᵏ over a range of a page. */
  sum(page: Uint8Array, { start, end }: Range): number {
    const { exp, order } = this.field;
    const { byteLogs, byteStep } = this;
    let sum = this.partialSum(page[start >> 3], start) ^ this.partialSum(page[end >> 3], end);
    for (let i = start >> 3, weight = this.logOfPower(-8 * i); i < end >> 3; i++) {
      const log = byteLogs[page[i]];
      if (log >= 0) sum ^= exp[log + weight];
      weight += byteStep;
      if (weight >= order) weight -= order;
    }
    return sum;
  }
}

/** For each bit order, the masks of a byte's first 0 to 7 bits. */
const FIRST_BITS = {
  msb: firstBits('msb'),
  lsb: firstBits('lsb'),
  nibble: firstBits('nibble'),
};

function firstBits(order: BitOrder): number[] {
  const masks = [0];
  for (let k = 0; k < 7; k++) masks.push(masks[k] | bitMask(k, order));
  return masks;
}

export function standardField(m: number): Field {
  return fieldOf(defaultPolynomial(m));
}

/** The k with `value`·k = 1 modulo `modulus`, if there is one. */
export function inverseModulo(value: number, modulus: number): number | undefined {
  let [a, b, x, y] = [value % modulus, modulus, 1, 0];
  while (b !== 0) {
    const quotient = Math.floor(a / b);
    [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
  }
  return a === 1 ? (x + modulus) % modulus : undefined;
}

function conjugates(step: number, field: Field): number[] {
  return Array.from({ length: field.m }, (_, i) => (step * 2 ** i) % field.order);
}

/** One step for each primitive polynomial of degree m. */
export const primitiveSteps = memoize(
  8,
  (m: number) => m,
  (m): readonly number[] => {
    const field = standardField(m);
    const seen = new Uint8Array(field.order);
    const steps: number[] = [];
    for (let step = 1; step < field.order; step += 2) {
      if (seen[step]) continue;
      for (const conjugate of conjugates(step, field)) seen[conjugate] = 1;
      if (inverseModulo(step, field.order) !== undefined) steps.push(step);
    }
    return steps;
  },
);

/** The primitive polynomial that has α^step as a root. */
export function minimalPolynomial(field: Field, step: number): number {
  return field.polynomialWithRoots(conjugates(step, field)).reduce((poly, bit, i) => poly | (bit << i), 0);
}
