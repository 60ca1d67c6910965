/** GF(2^m) up to m = 15. Zero's logarithm is 2·order, where `exp` gives zero, so no product needs a branch. */

export const MOST_ELEMENTS = 1 << 15;
const EXP = memory.data(2 * 4 * MOST_ELEMENTS, 16);
const LOG = memory.data(2 * MOST_ELEMENTS, 16);

export let order = 0;
let degree = 0;

export function useField(poly: i32): void {
  degree = 31 - clz(poly);
  order = (1 << degree) - 1;
  for (let i = 0, element = 1; i < order; i++) {
    store<u16>(i << 1, element, EXP);
    store<u16>((i + order) << 1, element, EXP);
    store<u16>(element << 1, i, LOG);
    element = (element << 1) ^ (poly & -(element >> (degree - 1)));
  }
  store<u16>(LOG, 2 * order);
  memory.fill(EXP + 4 * order, 0, 4 * order + 2);
}

export function exp(logarithm: i32): i32 {
  return load<u16>((logarithm as usize) << 1, EXP);
}

export function log(element: i32): i32 {
  return load<u16>((element as usize) << 1, LOG);
}

/** Modulo the order without a division, for a number that is not negative. */
export function reduce(value: i32): i32 {
  let folded = (value & order) + (value >>> degree);
  folded = (folded & order) + (folded >>> degree);
  return select<i32>(folded - order, folded, folded >= order);
}

/** The logarithm of a quotient of non-zero elements. */
export function logQuotient(dividend: i32, divisor: i32): i32 {
  const difference = log(dividend) - log(divisor);
  return difference + ((difference >> 31) & order);
}

export function scale(element: i32, logFactor: i32): i32 {
  return exp(log(element) + logFactor);
}
