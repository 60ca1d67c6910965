import { memoize } from '../memoize';

export const MIN_FIELD_DEGREE = 5;
export const MAX_FIELD_DEGREE = 16;

/** The polynomials that software and most controllers take when nobody chooses, for m = 5 to 16. */
const DEFAULT_POLYNOMIALS = [
  0x25, 0x43, 0x83, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x402b, 0x8003, 0x1002d,
];

export function defaultPolynomial(m: number): number {
  return DEFAULT_POLYNOMIALS[m - MIN_FIELD_DEGREE];
}

export function degreeOf(poly: number): number {
  return 31 - Math.clz32(poly);
}

/** GF(2^m), with α = x. Elements are polynomials in α, a bit per coefficient. */
export class Field {
  readonly m: number;
  /** How many elements are not zero: 2^m - 1. */
  readonly order: number;
  /** α^i, twice over, so that the sum of two logarithms needs no reduction. */
  readonly exp: Uint16Array;
  readonly log: Uint16Array;

  constructor(readonly poly: number) {
    this.m = degreeOf(poly);
    this.order = 2 ** this.m - 1;
    this.exp = new Uint16Array(2 * this.order);
    this.log = new Uint16Array(this.order + 1);
    for (let i = 0, element = 1; i < this.order; i++) {
      this.exp[i] = this.exp[i + this.order] = element;
      this.log[element] = i;
      element <<= 1;
      if (element > this.order) element ^= poly;
    }
  }

  /** α to any whole power, negative ones too. */
  power(exponent: number): number {
    return this.exp[(exponent % this.order) + (exponent < 0 ? this.order : 0)];
  }

  multiply(a: number, b: number): number {
    return a === 0 || b === 0 ? 0 : this.exp[this.log[a] + this.log[b]];
  }

  divide(a: number, b: number): number {
    return a === 0 ? 0 : this.exp[this.log[a] + this.order - this.log[b]];
  }

  /** The monic polynomial with the roots α^e, lowest coefficient first. */
  polynomialWithRoots(exponents: readonly number[]): number[] {
    return exponents.reduce<number[]>(
      (product, exponent) =>
        [0, ...product].map((shifted, i) => shifted ^ this.multiply(product[i] ?? 0, this.power(exponent))),
      [1],
    );
  }
}

export const fieldOf = memoize(
  32,
  (poly: number) => poly,
  (poly) => new Field(poly),
);

function multiplyModulo(a: number, b: number, poly: number): number {
  const top = 1 << degreeOf(poly);
  let product = 0;
  for (let bit = top >> 1; bit > 0; bit >>= 1) {
    product <<= 1;
    if (product & top) product ^= poly;
    if (b & bit) product ^= a;
  }
  return product;
}

function powerOfX(exponent: number, poly: number): number {
  let power = 1;
  for (let bit = 1 << degreeOf(exponent); bit > 0; bit >>= 1) {
    power = multiplyModulo(power, power, poly);
    if (exponent & bit) power = multiplyModulo(power, 2, poly);
  }
  return power;
}

/** Whether x generates the whole field: its order is 2^m - 1, and no proper divisor of that. */
export function isPrimitive(poly: number): boolean {
  if (!Number.isInteger(poly) || poly < 2 ** MIN_FIELD_DEGREE || poly >= 2 ** (MAX_FIELD_DEGREE + 1))
    return false;
  const order = 2 ** degreeOf(poly) - 1;
  if (powerOfX(order, poly) !== 1) return false;
  for (let divisor = 3; divisor * divisor <= order; divisor += 2) {
    if (order % divisor !== 0) continue;
    if (powerOfX(divisor, poly) === 1 || powerOfX(order / divisor, poly) === 1) return false;
  }
  return true;
}

export const primitivePolynomials = memoize(
  MAX_FIELD_DEGREE,
  (m: number) => m,
  (m): readonly number[] =>
    Array.from({ length: 2 ** (m - 1) }, (_, i) => 2 ** m + 2 * i + 1).filter(isPrimitive),
);
