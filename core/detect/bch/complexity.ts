/**
 * Tells how far a word lies from a BCH codeword, without a decoder and without the code's strength.
 *
 * The syndromes S₁, S₂, … of a codeword with e flips obey a linear recurrence of length e. Berlekamp and Massey's
 * algorithm finds it from the first 2e of them, and it then predicts the others. Noise keeps making it longer.
 */
import type { Field } from '../../codes/field';
import { LIMITS } from '../../limits';
import { tablesOf } from './root';
import type { Word } from './word';

/** Each right prediction is chance once in 2^m, and a locator that passes is checked further. */
const PREDICTIONS = 2;
const LONGEST = 2 * LIMITS.bchStrength + 2;

/** The shortest recurrence of some syndromes. */
export interface Locator {
  /** Lowest degree first. Its degree is the number of flips. */
  readonly coefficients: Uint16Array;
  /** Whether it predicted further syndromes. */
  readonly isConfirmed: boolean;
}

const [syndromeLogs, values, logs, ...earlier] = Array.from({ length: 5 }, () => new Uint16Array(LONGEST));

/** `logOf` gives the logarithm of Sⱼ. The result holds until the next call. A binary code skips every second step. */
export function locatorOf(field: Field, strength: number, logOf: (j: number) => number): Locator {
  const { exp, log } = tablesOf(field);
  const { order } = field;
  let [previous, spare] = earlier;
  values.fill(0, 0, 2 * strength + 1);
  logs.fill(2 * order, 0, 2 * strength + 1);
  values[0] = 1;
  logs[0] = previous[0] = 0;
  let length = 0;
  let predicted = 0;
  for (let at = 0, gap = 1, previousLength = 0, previousLog = 0; at < 2 * strength; at += 2, gap += 2) {
    for (let j = Math.max(0, at - 1); j <= at; j++) syndromeLogs[j] = logOf(j + 1);
    let miss = 0;
    for (let i = 0; i <= length; i++) miss ^= exp[logs[i] + syndromeLogs[at - i]];
    predicted = miss === 0 ? predicted + 1 : 0;
    if (predicted === PREDICTIONS) break;
    if (miss === 0) continue;

    let scale = log[miss] - previousLog;
    scale += (scale >> 31) & order;
    for (let i = 0; i <= length; i++) spare[i] = logs[i];
    for (let i = 0; i <= previousLength; i++)
      logs[i + gap] = log[(values[i + gap] ^= exp[previous[i] + scale])];
    if (2 * length > at) continue;
    const free = previous;
    previous = spare;
    spare = free;
    previousLength = length;
    length = at + 1 - length;
    previousLog = log[miss];
    gap = 0;
  }
  return { coefficients: values.subarray(0, length + 1), isConfirmed: predicted === PREDICTIONS };
}

/** Whether a locator has as many roots as its degree, in which case it divides x^(2^m) - x. Noise has 1 in t!. */
export function splits(field: Field, { coefficients }: Locator): boolean {
  const degree = coefficients.length - 1;
  if (degree < 2) return true;
  // Read backwards the locator is monic, and has the inverse roots.
  let power = Uint16Array.from({ length: 2 * degree }, (_, i) => Number(i === 1));
  for (let squarings = 0; squarings < field.m; squarings++) {
    const square = new Uint16Array(2 * degree);
    for (let i = 0; i < degree; i++) square[2 * i] = field.multiply(power[i], power[i]);
    for (let top = 2 * degree - 2; top >= degree; top--) {
      const factor = square[top];
      for (let i = 0; i <= degree; i++) square[top - i] ^= field.multiply(factor, coefficients[i]);
    }
    power = square;
  }
  return power.every((coefficient, i) => coefficient === Number(i === 1));
}

/** The bits of the page that a locator under α = x names. It tries every bit of the word, as Chien does. */
export function flippedBits({ exp, log, order }: Field, { coefficients }: Locator, word: Word): number[] {
  const degrees = [...coefficients.keys()].filter((i) => coefficients[i] !== 0);
  const strides = Int32Array.from(degrees, (i) => i - order);
  const bits: number[] = [];
  for (const { start, end, zero } of word) {
    const terms = Int32Array.from(
      degrees,
      (i) => (((log[coefficients[i]] + i * (start - zero)) % order) + order) % order,
    );
    for (let bit = start; bit < end && bits.length < coefficients.length - 1; bit++) {
      let sum = 0;
      for (let i = 0; i < terms.length; i++) {
        sum ^= exp[terms[i]];
        const next = terms[i] + strides[i];
        terms[i] = next + ((next >> 31) & order);
      }
      if (sum === 0) bits.push(bit);
    }
  }
  return bits;
}
