/**
 * Lists the patterns of t+1 or t+2 flips that give a BCH word's syndromes.
 *
 * Berlekamp-Massey would need one more syndrome to find t+1 flips. Whatever its value, that step would give the
 * locator Λ + λ·B, where B is the correction term that the algorithm keeps. So each position is a root for just one
 * λ, namely Λ(x)/B(x), and a λ that t+1 positions share is a solution. For t+2, the lowest flip is guessed first.
 */
import { type Field, fieldOf } from '../codes/field';
import type { BchCode } from '../codes/types';

/** Λ, and B with its shift. Undefined if no locator of degree t+1 follows from them. */
function locators(field: Field, syndromes: Uint16Array): [number[], number[]] | undefined {
  let [locator, correction, length] = [[1], [0, 1], 0];
  for (let step = 0; step < syndromes.length; step++) {
    let discrepancy = 0;
    for (let i = 0; i <= length; i++) discrepancy ^= field.multiply(locator[i] ?? 0, syndromes[step - i]);
    if (discrepancy !== 0) {
      const next = locator.slice();
      correction.forEach((term, i) => (next[i] = (next[i] ?? 0) ^ field.multiply(term, discrepancy)));
      if (2 * length <= step) {
        correction = locator.map((term) => field.divide(term, discrepancy));
        length = step + 1 - length;
      }
      locator = next;
    }
    correction.unshift(0);
  }
  const t = syndromes.length / 2;
  return length === t || length === t + 1 ? [locator, correction] : undefined;
}

/** The polynomial at α^-degree, for each degree from `first` on. */
function evaluate(
  { exp, log, order }: Field,
  terms: readonly number[],
  first: number,
  values: Uint16Array,
): void {
  values.fill(0, first);
  terms.forEach((term, power) => {
    if (term === 0) return;
    let exponent = (log[term] + (order - power) * first) % order;
    for (let degree = first; degree < values.length; degree++) {
      values[degree] ^= exp[exponent];
      exponent -= power;
      if (exponent < 0) exponent += order;
    }
  });
}

/** In evaluated terms, which take a nanosecond or two. */
export function bchEffort({ t }: BchCode, bits: number, beyond: 1 | 2): number {
  return (2 * t + 2) * (beyond === 1 ? bits : bits ** 2 / 2);
}

/** `wrong` lists the degrees at which the stored parity differs from the computed one. The patterns are degrees too. */
export function* bchPatterns(code: BchCode, bits: number, wrong: readonly number[], beyond: 1 | 2) {
  const field = fieldOf(code.poly);
  const { log, order } = field;
  const flipped = (syndromes: Uint16Array, degree: number) =>
    syndromes.map((syndrome, i) => syndrome ^ field.power((i + 1) * degree));
  const own = wrong.reduce(flipped, new Uint16Array(2 * code.t));
  const [above, below] = [new Uint16Array(bits), new Uint16Array(bits)];
  const counts = new Uint8Array(order + 1);

  function solutions(syndromes: Uint16Array, first: number): number[][] {
    const pair = locators(field, syndromes);
    if (!pair) return [];
    evaluate(field, pair[0], first, above);
    evaluate(field, pair[1], first, below);
    const shared: number[] = [];
    counts.fill(0);
    // λ goes by its logarithm, and 0 by the field's order. It takes the place of Λ(x).
    for (let degree = first; degree < bits; degree++) {
      if (below[degree] === 0) continue;
      const difference = log[above[degree]] - log[below[degree]];
      const lambda = above[degree] === 0 ? order : difference < 0 ? difference + order : difference;
      above[degree] = lambda;
      if (++counts[lambda] === code.t + 1) shared.push(lambda);
    }
    return shared.map((lambda) => {
      const roots: number[] = [];
      for (let at = first; at < bits; at++) if (above[at] === lambda && below[at] !== 0) roots.push(at);
      return roots;
    });
  }

  if (beyond === 1) yield* solutions(own, 0);
  for (let guess = 0; beyond === 2 && guess < bits; guess++) {
    for (const rest of solutions(flipped(own, guess), guess + 1)) yield [guess, ...rest];
  }
}
