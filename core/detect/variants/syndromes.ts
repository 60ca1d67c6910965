/**
 * Tells whether a word lies near a BCH codeword without building a decoder. The 2t syndromes of a word with e
 * flips obey a recurrence of length e, whose polynomial has e roots. Those of noise need a length of t.
 */
import type { Field } from '../../codes/field';
import { Root } from '../bch/root';
import { PrefixSums } from '../bch/word';

/** For a power of α, the value there of each stream. Conjugate powers cost one evaluation between them. */
export function spectrumOf(field: Field, streams: readonly Uint8Array[], bits: number) {
  const known = new Map<number, Uint16Array>();
  const zeros = new Uint8Array(Math.ceil(bits / 8));
  const prefixes = new PrefixSums(zeros.length);
  return (power: number): Uint16Array => {
    const seen = known.get(power);
    if (seen) return seen;
    const root = new Root(field, power);
    const first = Uint16Array.from(streams, (stream) =>
      prefixes.fill(root, stream, zeros, [{ start: 0, end: bits }]).at(bits),
    );
    for (
      let conjugate = power, values = first;
      !known.has(conjugate);
      conjugate = (2 * conjugate) % field.order
    ) {
      known.set(conjugate, values);
      values = values.map((value) => field.multiply(value, value));
    }
    return first;
  };
}

/** Berlekamp and Massey's algorithm, which for a binary code may skip every second syndrome. Lowest degree first. */
export function errorLocator(field: Field, syndromes: Uint16Array): Uint16Array {
  const locator = new Uint16Array(syndromes.length + 2);
  let [previous, spare] = [locator.slice(), locator.slice()];
  locator[0] = previous[0] = 1;
  let [length, previousLength, previousMiss, gap] = [0, 0, 1, 1];
  for (let at = 0; at < syndromes.length; at += 2, gap += 2) {
    let miss = 0;
    for (let i = 0; i <= length; i++) miss ^= field.multiply(locator[i], syndromes[at - i]);
    if (miss === 0) continue;
    const scale = field.divide(miss, previousMiss);
    spare.set(locator);
    for (let i = 0; i <= previousLength; i++) locator[i + gap] ^= field.multiply(scale, previous[i]);
    if (2 * length > at) continue;
    [previous, spare] = [spare, previous];
    [previousLength, length, previousMiss, gap] = [length, at + 1 - length, miss, 0];
  }
  return locator.subarray(0, length + 1);
}

/** Whether a locator has as many roots as its degree, in which case it divides x^(2^m) - x. Noise has 1 in t!. */
export function splits(field: Field, locator: Uint16Array): boolean {
  const degree = locator.length - 1;
  if (degree < 2) return true;
  // Read backwards the locator is monic, and has the inverse roots.
  let power = Uint16Array.from({ length: 2 * degree }, (_, i) => Number(i === 1));
  for (let squarings = 0; squarings < field.m; squarings++) {
    const square = new Uint16Array(2 * degree);
    for (let i = 0; i < degree; i++) square[2 * i] = field.multiply(power[i], power[i]);
    for (let top = 2 * degree - 2; top >= degree; top--) {
      const factor = square[top];
      for (let i = 0; i <= degree; i++) square[top - i] ^= field.multiply(factor, locator[i]);
    }
    power = square;
  }
  return power.every((coefficient, i) => coefficient === Number(i === 1));
}
