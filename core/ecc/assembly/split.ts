/**
 * Roots of a locator f of any degree, by Berlekamp's traces.
 *
 * f has all its roots in the field, each once, exactly if x^(2^m) = x modulo f. That takes m squarings and
 * turns away a hopeless codeword early. The same squares give Tr(βx) = Σ (βx)^(2^i), which is 0 on half the
 * field and 1 on the rest, so its common divisor with f takes about half of the roots. Any two roots are
 * told apart by one of β = α^0 to α^(m-1).
 */
import { exp, log, logOfZero, reduce } from './field';
import { LOCATOR } from './locator';
import { MAX_STRENGTH } from './plan';
import { addScaled, degreeOf, divideInPlace, gcdInPlace, POLYNOMIAL_BYTES, toLogs } from './polynomial';
import { fieldDegree } from './resident';
import { ROOTS, solveInClosedForm } from './roots';
import { copy, fill, get, set } from './words';

const MAX_FIELD_DEGREE = 16;

const MONIC = memory.data(POLYNOMIAL_BYTES, 16);
const MONIC_LOGS = memory.data(POLYNOMIAL_BYTES, 16);
const WORK = memory.data(2 * POLYNOMIAL_BYTES, 16);
/** Logarithms of the coefficients of x^2j modulo f, for each j whose power needs reducing. */
const EVEN_POWER_LOGS = memory.data((MAX_STRENGTH / 2) * POLYNOMIAL_BYTES, 16);
/** Logarithms of the coefficients of x^(2^i) modulo f. */
const SQUARE_LOGS = memory.data((MAX_FIELD_DEGREE + 1) * POLYNOMIAL_BYTES, 16);
/** Tr(α^k·x) modulo f, for the first `traceCount` values of k. */
const TRACES = memory.data(MAX_FIELD_DEGREE * POLYNOMIAL_BYTES, 16);
/** Two factors for each depth of the splitting. */
const FACTORS = memory.data(2 * MAX_FIELD_DEGREE * POLYNOMIAL_BYTES, 16);

let locatorDegree = 0;
let traceCount = 0;

/** Rows are only as long as this locator needs, to keep them in the cache. */
function row(table: usize, index: i32): usize {
  return table + ((index * (locatorDegree + 4)) << 2);
}

function reduceEvenPowers(degree: i32): void {
  toLogs(MONIC_LOGS, MONIC, degree);
  // Multiplying by x slides this window down over zeros.
  let power = WORK + ((degree as usize) << 2);
  fill(WORK, degree, 0);
  copy(power, MONIC, degree);
  for (let exponent = degree; exponent <= 2 * degree - 2; exponent++) {
    if (exponent > degree) {
      power -= 4;
      addScaled(power, MONIC_LOGS, degree, log(get(power, degree)));
    }
    if ((exponent & 1) === 0) toLogs(row(EVEN_POWER_LOGS, (exponent - degree) >> 1), power, degree);
  }
}

/** Squaring is linear here: each coefficient is squared, and its x^j becomes x^2j. */
function squareModulo(resultLogs: usize, logs: usize, degree: i32): void {
  const unreduced = (degree + 1) >> 1;
  const rowBytes = ((degree + 4) as usize) << 2;
  const scalesEnd = ((degree - unreduced) as usize) << 2;
  for (let j = unreduced; j < degree; j++) {
    const logarithm = get(logs, j);
    set(WORK, j - unreduced, select<i32>(logarithm, reduce(logarithm << 1), logarithm === logOfZero()));
  }
  // Two coefficients at a time, summed in registers. A row has room for one more than the degree.
  for (let j = 0; j < unreduced; j++) {
    let even = exp(get(logs, j) << 1);
    let odd = 0;
    let powers = EVEN_POWER_LOGS + ((j as usize) << 3);
    for (let at: usize = 0; at < scalesEnd; at += 4, powers += rowBytes) {
      const scale = load<i32>(at, WORK);
      even ^= exp(scale + load<i32>(powers));
      odd ^= exp(scale + load<i32>(powers, 4));
    }
    set(resultLogs, 2 * j, log(even));
    set(resultLogs, 2 * j + 1, log(odd));
  }
}

function hasOnlyDistinctRoots(degree: i32): bool {
  reduceEvenPowers(degree);
  fill(SQUARE_LOGS, degree, logOfZero());
  set(SQUARE_LOGS, 1, 0);
  for (let i = 1; i <= fieldDegree; i++) {
    const squares = row(SQUARE_LOGS, i);
    if (1 << i >= degree) squareModulo(squares, row(SQUARE_LOGS, i - 1), degree);
    else {
      fill(squares, degree, logOfZero());
      set(squares, 1 << i, 0);
    }
  }
  const last = row(SQUARE_LOGS, fieldDegree);
  for (let j = 0; j < degree; j++) if (get(last, j) !== get(SQUARE_LOGS, j)) return false;
  return true;
}

function trace(k: i32): usize {
  const result = row(TRACES, k);
  if (k < traceCount) return result;
  traceCount++;
  fill(result, locatorDegree, 0);
  for (let i = 0, logScale = k; i < fieldDegree; i++, logScale = reduce(logScale << 1)) {
    addScaled(result, row(SQUARE_LOGS, i), locatorDegree, logScale);
  }
  return result;
}

/** Writes the roots of a monic factor of f, which traces below `k` do not split. It may spoil the factor. */
function splitFactor(roots: usize, factor: usize, degree: i32, k: i32): bool {
  if (degree <= 4) return solveInClosedForm(roots, factor, degree);
  if (k === fieldDegree) return false;

  const divisor = FACTORS + 2 * k * POLYNOMIAL_BYTES;
  const remainder = divisor + POLYNOMIAL_BYTES;
  copy(remainder, trace(k), locatorDegree);
  divideInPlace(remainder, locatorDegree - 1, factor, degree);
  copy(divisor, factor, degree + 1);
  const divisorDegree = gcdInPlace(divisor, degree, remainder, degreeOf(remainder, degree - 1));
  if (divisorDegree === 0 || divisorDegree === degree) return splitFactor(roots, factor, degree, k + 1);

  divideInPlace(factor, degree, divisor, divisorDegree);
  const offset = (divisorDegree as usize) << 2;
  return (
    splitFactor(roots, divisor, divisorDegree, k + 1) &&
    splitFactor(roots + offset, factor + offset, degree - divisorDegree, k + 1)
  );
}

/** Finds the X_i of the locator, into ROOTS. They are the roots of the locator read backwards. */
export function findRoots(degree: i32): bool {
  if (get(LOCATOR, degree) === 0) return false;
  for (let i = 0; i <= degree; i++) set(MONIC, i, get(LOCATOR, degree - i));
  if (degree <= 4) return solveInClosedForm(ROOTS, MONIC, degree);
  locatorDegree = degree;
  traceCount = 0;
  return hasOnlyDistinctRoots(degree) && splitFactor(ROOTS, MONIC, degree, 0);
}
