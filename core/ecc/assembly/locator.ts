import { exp, logOfNonZero, logOfZero, logQuotient } from './field';
import { MAX_STRENGTH } from './plan';
import { addScaled, POLYNOMIAL_BYTES, toLogs } from './polynomial';
import { copy, fill, get, set } from './words';

/** The logarithms of the 2t syndromes: the input. */
export const SYNDROME_LOGS = memory.data(8 * MAX_STRENGTH + 32, 16);
/** The product of (1 + X_i·x) over the errors, as elements and as logarithms: the output. */
export const LOCATOR = memory.data(POLYNOMIAL_BYTES, 16);
const LOCATOR_LOGS = memory.data(POLYNOMIAL_BYTES, 16);

const EARLIER_LOGS = memory.data(POLYNOMIAL_BYTES, 16);

/** Coefficient `at` of the locator times the syndromes: by how much the recurrence misses syndrome `at`. */
export function discrepancy(at: i32, degree: i32): i32 {
  let sum = 0;
  for (let i = 0; i <= degree; i++) sum ^= exp(get(LOCATOR_LOGS, i) + get(SYNDROME_LOGS, at - i));
  return sum;
}

/**
 * Berlekamp-Massey. Returns the locator's degree, or -1 if that is above `strength`. A binary code passes
 * a `stride` of 2, since its recurrence never misses every second syndrome.
 */
export function findLocator(strength: i32, stride: i32): i32 {
  fill(LOCATOR, strength + 1, 0);
  fill(LOCATOR_LOGS, strength + 1, logOfZero());
  set(LOCATOR, 0, 1);
  set(LOCATOR_LOGS, 0, 0);
  set(EARLIER_LOGS, 0, 0);
  let degree = 0;
  // The locator before its degree last grew, by how much it missed, and when.
  let earlierDegree = 0;
  let logEarlierMiss = 0;
  let earlierAt = -1;

  for (let at = 0; at < 2 * strength; at += stride) {
    const miss = discrepancy(at, degree);
    if (miss === 0) continue;
    const grows = 2 * degree <= at;
    if (grows && at + 1 - degree > strength) return -1;

    const logMiss = logOfNonZero(miss);
    const gap = ((at - earlierAt) as usize) << 2;
    const changed = earlierDegree + 1;
    addScaled(LOCATOR + gap, EARLIER_LOGS, changed, logQuotient(logMiss, logEarlierMiss));
    if (grows) {
      copy(EARLIER_LOGS, LOCATOR_LOGS, degree + 1);
      earlierDegree = degree;
      logEarlierMiss = logMiss;
      earlierAt = at;
      degree = at + 1 - degree;
    }
    toLogs(LOCATOR_LOGS + gap, LOCATOR + gap, changed);
  }
  return degree;
}
