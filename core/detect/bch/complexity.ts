/**
 * Tells how far a word lies from a BCH codeword, without a decoder and without the code's strength.
 *
 * The syndromes S₁, S₂, … of a codeword with e flips obey a linear recurrence of length e. Berlekamp and Massey's
 * algorithm finds it from the first 2e of them, and it then predicts the others. Noise keeps making it longer. The
 * syndromes under the root β = α^step are the word's values at α^(step·j), so one spectrum serves every polynomial.
 */
import { popCount } from '../../binary/bits';
import { fieldOf, type Field } from '../../codes/field';
import type { Range } from '../../layout/model';
import { LIMITS } from '../../limits';
import { memoize } from '../../memoize';
import { primitiveSteps, Root, standardField } from './root';
import { PrefixSums, type Word } from './word';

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

/** The values of one word at a time, at all the roots that the codes with the first roots α^step have. */
export class Spectrum {
  /** One of each class of conjugates, whose other values are its squares. Those of weak codes come first. */
  readonly roots: Root[] = [];
  /** How many of them a code of each strength needs. */
  readonly rootsByStrength = [0];
  private readonly valueLogs: Uint16Array;

  constructor(
    readonly field: Field,
    readonly steps: readonly number[],
  ) {
    this.valueLogs = new Uint16Array(field.order);
    const seen = new Uint8Array(field.order);
    for (let j = 1; j < 2 * LIMITS.bchStrength; j += 2) {
      for (const step of steps) {
        const first = (step * j) % field.order;
        if (!seen[first]) this.roots.push(new Root(field, first));
        for (let power = first; !seen[power]; power = (2 * power) % field.order) seen[power] = 1;
      }
      this.rootsByStrength.push(this.roots.length);
    }
  }

  /** Takes the word in the XOR of two pages, for codes up to this strength. */
  load(difference: Difference, word: Word, strength: number): void {
    const { m, order } = this.field;
    const count = this.rootsByStrength[strength];
    const pieces = word.map((piece) => difference.valuesOf(piece, count));
    for (let i = 0; i < count; i++) {
      const root = this.roots[i];
      let value = 0;
      for (let k = 0; k < word.length; k++) value ^= root.timesPower(pieces[k][i], word[k].zero);
      // Doubling modulo 2^m - 1 rotates the bits.
      for (let k = 0, power = root.step, log = root.log[value]; k < m; k++) {
        this.valueLogs[power] = log;
        power = ((power << 1) & order) | (power >> (m - 1));
        if (value !== 0) log = ((log << 1) & order) | (log >> (m - 1));
      }
    }
  }

  /** Of the loaded word. It holds until the next call. A binary code lets it skip every second syndrome. */
  locator(step: number, strength: number): Locator {
    const { exp, log, order } = this.roots[0];
    const { valueLogs } = this;
    let [previous, spare] = earlier;
    values.fill(0, 0, 2 * strength + 1);
    logs.fill(2 * order, 0, 2 * strength + 1);
    values[0] = 1;
    logs[0] = previous[0] = 0;
    let length = 0;
    let predicted = 0;
    let power = 0;
    for (let at = 0, gap = 1, previousLength = 0, previousLog = 0; at < 2 * strength; at += 2, gap += 2) {
      for (let j = Math.max(0, at - 1); j <= at; j++) {
        power += step - order;
        power += (power >> 31) & order;
        syndromeLogs[j] = valueLogs[power];
      }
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
}

export const spectrumOfPolynomial = memoize(
  16,
  (poly: number) => poly,
  (poly) => new Spectrum(fieldOf(poly), [1]),
);

/** For every primitive polynomial of degree m. */
export const spectrumOfDegree = memoize(
  4,
  (m: number) => m,
  (m) => new Spectrum(standardField(m), primitiveSteps(m)),
);

/** The XOR of two pages. Many guesses at a codeword share runs, so it keeps what each run is worth. */
export class Difference {
  private readonly known = new Map<number, number[]>();
  private readonly weights = new Map<number, number>();
  private readonly prefixes: PrefixSums;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly a: Uint8Array,
    private readonly b: Uint8Array,
  ) {
    this.prefixes = new PrefixSums(a.length);
  }

  /** At the spectrum's first `count` roots. */
  valuesOf(run: Range, count: number): number[] {
    const known = this.known.get(keyOf(run)) ?? [];
    if (known.length === 0) this.known.set(keyOf(run), known);
    const runs = [run];
    while (known.length < count) {
      this.prefixes.fill(this.spectrum.roots[known.length], this.a, this.b, runs);
      known.push(this.prefixes.at(run.start) ^ this.prefixes.at(run.end));
    }
    return known;
  }

  /** False if the pages have the same content there. What is left is flips, which pass under every polynomial. */
  isTelling(word: Word, strength: number): boolean {
    return word.reduce((sum, piece) => sum + this.weightOf(piece), 0) > 2 * strength;
  }

  private weightOf(run: Range): number {
    let weight = this.weights.get(keyOf(run));
    if (weight !== undefined) return weight;
    weight = 0;
    for (let at = run.start >> 3; at < run.end >> 3; at++) weight += popCount(this.a[at] ^ this.b[at]);
    this.weights.set(keyOf(run), weight);
    return weight;
  }
}

const keyOf = ({ start, end }: Range) => 8 * LIMITS.rawPageSize * start + end;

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
