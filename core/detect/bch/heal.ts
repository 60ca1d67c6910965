/**
 * Takes the flips out of sample pages, given only the polynomial and roughly where a codeword lies. The searches that
 * settle its exact edges and its mask need clean codewords, which a worn chip does not offer.
 *
 * Decoding the XOR of a page and a reference names the flips of both. A bit that nearly all pages name is a flip of
 * the reference. One that about half of them name is no flip, but a byte that the guess has wrongly taken in.
 */
import { bitMask } from '../../binary/bits';
import { flippedBits, type Locator } from './complexity';
import { Difference, type Spectrum, spectrumOfPolynomial } from './spectrum';
import type { Word } from './word';

/** Where a codeword may lie, and the most that its code may correct. */
export interface Shape {
  readonly word: Word;
  readonly strength: number;
}

/** A weaker code has too few syndromes for two pages' flips and the predictions that confirm them. */
export const LEAST_STRENGTH = 4;
/** At a mean of t/3 flips, one pair in four fails, and another may have the same content. */
const PAIRS = 5;
/** A bit that half of the pages name passes for one of the reference's flips once in a hundred times. */
const VOTERS = { most: 10, least: 3, share: 0.85 };
/** Chance gives few pages the same flip. */
const MOST_SHARED = 0.15;

function countBits(lists: readonly (readonly number[] | undefined)[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const bit of lists.flatMap((bits) => bits ?? [])) counts.set(bit, (counts.get(bit) ?? 0) + 1);
  return counts;
}

function locate(spectrum: Spectrum, difference: Difference, { word, strength }: Shape): Locator {
  spectrum.load(difference, word, strength);
  return spectrum.locator(1, strength);
}

function flipsBetween(spectrum: Spectrum, shape: Shape, a: Uint8Array, b: Uint8Array): number[] | undefined {
  const locator = locate(spectrum, new Difference(a, b), shape);
  const flips = locator.coefficients.length - 1;
  if (!locator.isConfirmed && flips >= shape.strength) return undefined;
  const bits = flippedBits(spectrum.field, locator, shape.word);
  return locator.isConfirmed || bits.length === flips ? bits : undefined;
}

/** The flips of two pages together, or Infinity if they do not both have a codeword there. */
export function countFlips(poly: number, shape: Shape, a: Uint8Array, b: Uint8Array): number {
  const { isConfirmed, coefficients } = locate(spectrumOfPolynomial(poly), new Difference(a, b), shape);
  return isConfirmed ? coefficients.length - 1 : Infinity;
}

/** The shape that decodes the most pairs of pages, with the fewest flips, and a page with few of them. */
function likeliest(spectrum: Spectrum, shapes: readonly Shape[], pages: readonly Uint8Array[]) {
  const count = Math.min(PAIRS, pages.length >> 1);
  const pairs = Array.from({ length: count }, (_, i) => {
    const at = Math.floor((i * (pages.length >> 1)) / count);
    return { page: pages[at], difference: new Difference(pages[at], pages[pages.length - 1 - at]) };
  });
  let best: { shape: Shape; reference: Uint8Array; decoded: number; flips: number } | undefined;
  for (const shape of shapes) {
    const decoded = pairs.flatMap(({ page, difference }) => {
      const locator = difference.isTelling(shape.word, shape.strength) && locate(spectrum, difference, shape);
      return locator && locator.isConfirmed ? [{ page, flips: locator.coefficients.length - 1 }] : [];
    });
    const flips = decoded.reduce((sum, pair) => sum + pair.flips, 0);
    if (decoded.length === 0 || (best && (decoded.length - best.decoded || best.flips - flips) <= 0))
      continue;
    const reference = decoded.reduce((a, b) => (b.flips < a.flips ? b : a)).page;
    best = { shape, reference, decoded: decoded.length, flips };
  }
  return best;
}

/** Heals the codeword that one of `shapes` comes near, in place, and gives that shape. */
export function heal(
  poly: number,
  shapes: readonly Shape[],
  pages: readonly Uint8Array[],
): Shape | undefined {
  const spectrum = spectrumOfPolynomial(poly);
  const best = likeliest(spectrum, shapes, pages);
  if (!best) return undefined;
  const { shape, reference } = best;
  const others = pages.filter((page) => page !== reference);

  const votes: number[][] = [];
  for (const page of others) {
    const bits = votes.length < VOTERS.most && flipsBetween(spectrum, shape, reference, page);
    if (bits) votes.push(bits);
  }
  if (votes.length < VOTERS.least) return undefined;
  for (const [bit, count] of countBits(votes))
    if (count >= VOTERS.share * votes.length) reference[bit >> 3] ^= bitMask(bit);

  const flips = others.map((page) => flipsBetween(spectrum, shape, reference, page));
  const counts = countBits(flips);
  const isOwn = (bit: number) => (counts.get(bit) ?? 0) <= Math.max(2, MOST_SHARED * others.length);
  others.forEach((page, i) => flips[i]?.filter(isOwn).forEach((bit) => (page[bit >> 3] ^= bitMask(bit))));
  return shape;
}
