/**
 * Arithmetic in GF(2^m). Zero gets the logarithm 2·order, and `exp` gives zero from there on, so that a
 * product is one look-up with no branch.
 */
import { EXP, fieldOrder, LOG } from './resident';

export function exp(logarithm: i32): i32 {
  return load<u16>((logarithm as usize) << 1, EXP);
}

export function logOfZero(): i32 {
  return fieldOrder << 1;
}

export function logOfNonZero(element: i32): i32 {
  return load<u16>((element as usize) << 1, LOG);
}

export function log(element: i32): i32 {
  return select<i32>(logOfNonZero(element), logOfZero(), element !== 0);
}

/** Brings the sum of two logarithms of non-zero elements back below the order. */
export function reduce(sum: i32): i32 {
  return select<i32>(sum - fieldOrder, sum, sum >= fieldOrder);
}

/** The logarithm of a quotient of non-zero elements, from theirs. */
export function logQuotient(logDividend: i32, logDivisor: i32): i32 {
  return reduce(logDividend + fieldOrder - logDivisor);
}

export function multiply(a: i32, b: i32): i32 {
  return exp(log(a) + log(b));
}

export function square(a: i32): i32 {
  return exp(log(a) << 1);
}

export function divide(a: i32, nonZero: i32): i32 {
  return exp(log(a) + fieldOrder - logOfNonZero(nonZero));
}

export function squareRoot(a: i32): i32 {
  const logarithm = logOfNonZero(a);
  // The order is odd, so adding it makes an odd logarithm even.
  return a === 0 ? 0 : exp((logarithm + (logarithm & 1) * fieldOrder) >> 1);
}
