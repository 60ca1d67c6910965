import { defaultPolynomial, fieldOf, type Field } from '../../codes/field';
import { LIMITS } from '../../limits';
import { memoize } from '../../memoize';

/** Smaller fields have no room for a sector of 512 bytes, and no controller needs a larger one. */
export const FIELD_DEGREES = [13, 14, 15];

/** A field's tables, with a logarithm for zero that makes every product with it zero. No loop needs a branch. */
export const tablesOf = memoize(
  8,
  (field: Field) => field.poly,
  (field) => {
    const exp = new Uint16Array(4 * field.order + 1);
    exp.set(field.exp);
    const log = field.log.slice();
    log[0] = 2 * field.order;
    return { exp, log };
  },
);

/**
 * β = α^step, a candidate root of the generator. All fields of one size are the same field, so one set of
 * tables serves every polynomial of that degree.
 */
export class Root {
  readonly exp: Uint16Array;
  readonly log: Uint16Array;
  readonly order: number;
  /** The logarithm of Σ bₖ·β⁻ᵏ over the bits of each byte value. */
  private readonly byteLogs = new Uint16Array(256);
  private inverse?: number;

  constructor(
    readonly field: Field,
    readonly step = 1,
  ) {
    ({ exp: this.exp, log: this.log } = tablesOf(field));
    this.order = field.order;
    const sums = this.byteLogs;
    for (let k = 7; k >= 0; k--) {
      const [bit, power] = [0x80 >> k, this.exp[this.logOfPower(-k)]];
      for (let below = 0; below < bit; below++) sums[bit + below] = sums[below] ^ power;
    }
    for (let value = 0; value < 256; value++) sums[value] = this.log[sums[value]];
  }

  /** The logarithm of β to any whole power. */
  logOfPower(exponent: number): number {
    // No exponent lies further below zero than a few pages have bits.
    return this.reduce(this.reduce(exponent + 1024 * this.order) * this.step);
  }

  /** Modulo 2^m - 1 without a division, for a number from 0 to 2^31. */
  private reduce(value: number): number {
    const { order, field } = this;
    let folded = (value & order) + (value >>> field.m);
    folded = (folded & order) + (folded >>> field.m);
    return folded >= order ? folded - order : folded;
  }

  power(exponent: number): Root {
    return new Root(this.field, this.logOfPower(exponent));
  }

  times(a: number, b: number): number {
    return this.exp[this.log[a] + this.log[b]];
  }

  timesPower(value: number, exponent: number): number {
    return this.exp[this.log[value] + this.logOfPower(exponent)];
  }

  /** The s with β^s = a / b, for a primitive β. */
  shiftOf(a: number, b: number): number {
    this.inverse ??= inverseModulo(this.step, this.order) ?? 1;
    return this.reduce((this.log[a] + this.order - this.log[b]) * this.inverse);
  }

  /** Carries Σ bₖ·β⁻ᵏ over bytes `[from, to)` of a XOR b, and notes its value at each byte's start. */
  accumulate(a: Uint8Array, b: Uint8Array, from: number, to: number, sum: number, into: Uint16Array): number {
    const { exp, order, byteLogs } = this;
    const byteStep = this.logOfPower(-8) - order;
    for (let i = from, weight = this.logOfPower(-8 * from); i < to; i++) {
      into[i] = sum;
      sum ^= exp[byteLogs[a[i] ^ b[i]] + weight];
      weight += byteStep;
      weight += (weight >> 31) & order;
    }
    return (into[to] = sum);
  }

  /** The sum over those bits of one byte that come before `bit`, which counts from the page's start. */
  partialSum(byte: number, bit: number): number {
    return this.exp[this.byteLogs[byte & (0xff00 >> (bit & 7)) & 0xff] + this.logOfPower(-(bit & ~7))];
  }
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

export function standardField(m: number): Field {
  return fieldOf(defaultPolynomial(m));
}

/** One step in the standard field for each primitive polynomial of degree m. */
export function primitiveSteps(m: number): number[] {
  const field = standardField(m);
  const seen = new Uint8Array(field.order);
  const steps: number[] = [];
  for (let step = 1; step < field.order; step += 2) {
    if (seen[step]) continue;
    for (const conjugate of conjugates(step, field)) seen[conjugate] = 1;
    if (inverseModulo(step, field.order) !== undefined) steps.push(step);
  }
  return steps;
}

/** The degree of the generator for each strength from 1 on. */
export const generatorDegrees = memoize(
  8,
  (m: number) => m,
  (m): readonly number[] => {
    const roots = new Set<number>();
    return Array.from({ length: LIMITS.bchStrength }, (_, i) => {
      for (const conjugate of conjugates(2 * i + 1, standardField(m))) roots.add(conjugate);
      return roots.size;
    });
  },
);

export function minimalPolynomial(field: Field, step: number): number {
  return field.polynomialWithRoots(conjugates(step, field)).reduce((poly, bit, i) => poly | (bit << i), 0);
}
