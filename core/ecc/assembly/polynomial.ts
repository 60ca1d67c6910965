/** Polynomials over the field: arrays of words, lowest coefficient first, as elements or as logarithms. */
import { exp, log, logOfNonZero, logQuotient } from './field';
import { MAX_STRENGTH } from './plan';
import { copy, get } from './words';

/** Room for a locator, with slack for the vector-wide copies of words.ts. */
export const POLYNOMIAL_BYTES = 4 * (MAX_STRENGTH + 8);

export function toLogs(logs: usize, elements: usize, count: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 4) {
    store<i32>(logs + at, log(load<i32>(elements + at)));
  }
}

/** target += α^logScale · source, with the source given as logarithms. */
export function addScaled(target: usize, sourceLogs: usize, count: i32, logScale: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 4) {
    store<i32>(target + at, load<i32>(target + at) ^ exp(logScale + load<i32>(sourceLogs + at)));
  }
}

/** The degree of a polynomial that has at most `bound`; -1 for zero. */
export function degreeOf(polynomial: usize, bound: i32): i32 {
  let degree = bound;
  while (degree >= 0 && get(polynomial, degree) === 0) degree--;
  return degree;
}

const DIVISOR_LOGS = memory.data(POLYNOMIAL_BYTES, 16);

/**
 * Long division in place: the remainder ends up in the dividend's first `divisorDegree` words, and the
 * quotient, times the divisor's leading coefficient, in the words above.
 */
export function divideInPlace(dividend: usize, degree: i32, divisor: usize, divisorDegree: i32): void {
  toLogs(DIVISOR_LOGS, divisor, divisorDegree);
  const logLeading = logOfNonZero(get(divisor, divisorDegree));
  for (let top = degree; top >= divisorDegree; top--) {
    const coefficient = get(dividend, top);
    if (coefficient === 0) continue;
    const row = dividend + (((top - divisorDegree) as usize) << 2);
    addScaled(row, DIVISOR_LOGS, divisorDegree, logQuotient(logOfNonZero(coefficient), logLeading));
  }
}

function makeMonic(polynomial: usize, degree: i32): void {
  const logInverse = logQuotient(0, logOfNonZero(get(polynomial, degree)));
  for (let at: usize = 0; at <= (degree as usize) << 2; at += 4) {
    store<i32>(polynomial + at, exp(log(load<i32>(polynomial + at)) + logInverse));
  }
}

/** Euclid. Leaves the monic greatest common divisor in `first`, spoils `second`, and returns the degree. */
export function gcdInPlace(first: usize, firstDegree: i32, second: usize, secondDegree: i32): i32 {
  let larger = first;
  let smaller = second;
  let largerDegree = firstDegree;
  let smallerDegree = secondDegree;
  while (smallerDegree >= 0) {
    divideInPlace(larger, largerDegree, smaller, smallerDegree);
    const remainder = larger;
    larger = smaller;
    smaller = remainder;
    largerDegree = smallerDegree;
    smallerDegree = degreeOf(remainder, largerDegree - 1);
  }
  copy(first, larger, largerDegree + 1);
  makeMonic(first, largerDegree);
  return largerDegree;
}
