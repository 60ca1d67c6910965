/** Finds a first codeword through its flips: the likeliest and cheapest guesses first, each under many polynomials. */
import { bitLength } from '../../../layout/ranges';
import { Random } from '../../../random';
import { splits } from '../../bch/complexity';
import { LEAST_STRENGTH } from '../../bch/heal';
import { FIELD_DEGREES, minimalPolynomial, Root } from '../../bch/root';
import {
  Difference,
  keptPartOf,
  type Spectrum,
  spectrumOfDegree,
  spectrumOfPolynomial,
} from '../../bch/spectrum';
import type { Draft } from '../../sample/draft';
import { pagesAt, type Site } from '../../sample/site';
import { confirm, PAGES_PER_TRY } from '../bch/scan';
import { codewordBehind } from '../bch/sweep';
import { healAt } from './settle';
import { bchFamily } from './fits';
import { type Guess, guessesAt } from './shapes';

interface Attempt {
  readonly guess: Guess;
  readonly spectrum: Spectrum;
  /** How many odd syndromes it takes. It sees two flips fewer. */
  readonly depth: number;
  /** The index of its site, and of its pair of pages. */
  readonly reading: number;
  readonly pair: number;
  /** In the scanner's units. */
  readonly cost: number;
  /** The logarithm of its cost divided by its odds. */
  readonly due: number;
}

/**
 * Each turn takes another pair of pages. `flips` is how many it sees, as a share of t: two pages with a mean of t/3
 * have 2t/3. `bits` is the logarithm of the odds against this turn being the first to see a right guess.
 */
const TURNS = [
  { flips: 0.35, bits: 1.3 },
  { flips: 0.7, bits: 1.5 },
  { flips: 0.8, bits: 2.7 },
  { flips: 1, bits: 3.8 },
  { flips: 1, bits: 4.8 },
  { flips: 1, bits: 5.8 },
];
const BITS_PER_ORDER = 0.5;
/** Listing the rare attempts takes as long as making the likely ones, so they are listed in stages, by their bits. */
const STAGES = [8, 13, 18];
/** In the scanner's units. An attempt's own cost is mostly that of listing it. A depth of d takes d²/2 entries for each polynomial. */
const COSTS = { attempt: 3e4, root: 10, byte: 1, polynomial: 8, entry: 0.6, healing: 3e8 };

function costOf({ word }: Guess, spectrum: Spectrum, depth: number): number {
  const bytes = (bitLength(word) - bitLength(word.flatMap((piece) => keptPartOf(piece) ?? []))) / 8;
  const loading = spectrum.rootsByStrength[depth] * (COSTS.root + COSTS.byte * bytes);
  return (
    COSTS.attempt + loading + spectrum.steps.length * (COSTS.polynomial + (COSTS.entry * depth ** 2) / 2)
  );
}

export class WornSweep {
  private attempts: Attempt[] = [];
  private stages = 0;
  private listedCost = 0;
  private readonly spectra: Spectrum[];
  private readonly pages: Uint8Array[][];
  private readonly differences = new Map<string, Difference>();

  /** `sites` are one place as each bit order reads it. Without `polynomials`, it tries all primitive ones. */
  constructor(
    private readonly sites: readonly Site[],
    polynomials?: readonly number[],
  ) {
    this.spectra =
      polynomials?.map((poly) => spectrumOfPolynomial(poly)) ?? FIELD_DEGREES.map((m) => spectrumOfDegree(m));
    this.pages = sites.map((site) => new Random(1).shuffled(pagesAt(site)));
  }

  /** Whether any attempt starts at this summed cost or later. */
  reaches(cost: number): boolean {
    while (this.listedCost <= cost && this.stages < STAGES.length) {
      const stage = this.attemptsWithin(STAGES[this.stages - 1] ?? -Infinity, STAGES[this.stages++]);
      this.attempts = this.attempts.concat(stage.sort((a, b) => a.due - b.due));
      this.listedCost += stage.reduce((sum, attempt) => sum + attempt.cost, 0);
    }
    return this.listedCost > cost;
  }

  private attemptsWithin(leastBits: number, mostBits: number): Attempt[] {
    const attempts: Attempt[] = [];
    const families = [...new Set(this.spectra.map(({ field }) => field.m))].map(bchFamily);
    this.sites.forEach((site, reading) => {
      const turns = TURNS.slice(0, this.pages[reading].length >> 1);
      for (const guess of guessesAt(site, families, mostBits - TURNS[0].bits - BITS_PER_ORDER * reading)) {
        turns.forEach((turn, pair) => {
          const bits = guess.bits + turn.bits + BITS_PER_ORDER * reading;
          if (bits < leastBits || bits >= mostBits) return;
          const depth = Math.min(guess.strength, Math.ceil(turn.flips * guess.strength) + 2);
          for (const spectrum of this.spectra.filter(({ field }) => field.m === guess.m)) {
            const cost = costOf(guess, spectrum, depth);
            attempts.push({ guess, spectrum, depth, reading, pair, cost, due: Math.log2(cost) + bits });
          }
        });
      }
    });
    return attempts;
  }

  /** Makes the attempts that start while the summed cost is in `[from, to)`. */
  run(from: number, to: number): { found?: { draft: Draft; reading: number }; cost: number } {
    const refuted = new Set<string>();
    this.reaches(to);
    for (let i = 0, spent = 0; i < this.attempts.length && spent < to; spent += this.attempts[i++].cost) {
      const attempt = this.attempts[i];
      if (spent < from || !this.load(attempt)) continue;
      const draft =
        attempt.guess.strength < LEAST_STRENGTH
          ? this.cleanCodeword(attempt)
          : this.wornCodeword(attempt, refuted);
      if (draft) return { found: { draft, reading: attempt.reading }, cost: to - from };
    }
    return { cost: to - from + COSTS.healing * refuted.size };
  }

  /** False if its pages could tell nothing. */
  private load({ guess: { word }, depth, spectrum, reading, pair }: Attempt): boolean {
    const [key, pages] = [`${spectrum.field.poly} ${reading} ${pair}`, this.pages[reading]];
    const difference = this.differences.get(key) ?? new Difference(pages[2 * pair], pages[2 * pair + 1]);
    this.differences.set(key, difference);
    if (!difference.isTelling(word, depth)) return false;
    spectrum.load(difference, word, depth);
    return true;
  }

  /** A weak code shows only in a pair without flips. */
  private cleanCodeword({ guess: { word }, spectrum, reading, pair }: Attempt): Draft | undefined {
    const all = this.pages[reading];
    for (const step of spectrum.exactSteps()) {
      const root = new Root(spectrum.field, step);
      const pages = [...all.slice(2 * pair), ...all.slice(0, 2 * pair)].slice(0, PAGES_PER_TRY);
      const match = confirm(root, word, pages, 1);
      const draft = match && codewordBehind(root, match, this.sites[reading]);
      if (draft) return draft;
    }
    return undefined;
  }

  private wornCodeword(
    { guess, depth, spectrum, reading }: Attempt,
    refuted: Set<string>,
  ): Draft | undefined {
    const step = spectrum.sift(depth).find((each) => {
      const locator = spectrum.locator(each, depth);
      return locator.isConfirmed && splits(spectrum.field, locator);
    });
    const poly = step && minimalPolynomial(spectrum.field, step);
    if (!poly || refuted.size === refuted.add(`${poly} ${reading}`).size) return undefined;
    const site = this.sites[reading];
    const survey = { ...site.survey, pages: site.survey.pages.map((page) => page.slice()) };
    return healAt({ ...site, survey }, poly, guess);
  }
}
