/** Finds a first codeword through its flips: the likeliest and cheapest guesses first, each under many polynomials. */
import { degreeOf } from '../../../codes/field';
import { Random } from '../../../random';
import {
  Difference,
  spectrumOfDegree,
  spectrumOfPolynomial,
  splits,
  type Spectrum,
} from '../../bch/complexity';
import { heal, type Shape } from '../../bch/heal';
import { FIELD_DEGREES, minimalPolynomial } from '../../bch/root';
import type { Draft } from '../../sample/draft';
import { pagesAt, type Site } from '../../sample/site';
import { bchLocator } from '../bch/locate';
import { guessesAt, shapeOver } from './shapes';

interface Attempt extends Shape {
  readonly spectrum: Spectrum;
  /** The index of its site, and of its pair of pages. */
  readonly reading: number;
  readonly pair: number;
  /** In roughly nanoseconds. */
  readonly cost: number;
  /** The logarithm of its cost divided by its odds. */
  readonly due: number;
}

const PAIRS = 5;
/** In bits. A pair fails one time in three, and few controllers take a larger field than their sectors need. */
const RARITY = { perPair: 1.6, perDegree: 1.5, perOrder: 0.8 };
/** Two pages with a mean of t/3 flips each have 2t/3. The further syndromes leave room for chance, and confirm. */
const depthFor = (strength: number) => Math.min(strength, Math.ceil(0.7 * strength) + 3);
/** Roughly in nanoseconds. Berlekamp and Massey take the square of the depth. */
const COSTS = { root: 220, polynomial: 150, product: 3.5 };

/** Heals the codeword at a site in the site's own pages, if its polynomial is known. */
export function healAt(site: Site, poly: number): boolean {
  const shapes = guessesAt(site).flatMap((guess) => shapeOver(degreeOf(poly), guess) ?? []);
  return heal(poly, shapes, site.survey.pages);
}

function codewordUnder(poly: number, site: Site): Draft | undefined {
  const copy = { ...site, survey: { ...site.survey, pages: site.survey.pages.map((page) => page.slice()) } };
  return healAt(copy, poly) ? bchLocator({ kind: 'bch', t: 2, poly })(copy, []) : undefined;
}

export class WornSweep {
  private readonly attempts: Attempt[] = [];
  private readonly pages: Uint8Array[][];
  private readonly differences = new Map<string, Difference>();

  /** `sites` are one place as each bit order reads it. Without `polynomials`, it tries all primitive ones. */
  constructor(
    private readonly sites: readonly Site[],
    polynomials?: readonly number[],
  ) {
    const spectra =
      polynomials?.map((poly) => spectrumOfPolynomial(poly)) ?? FIELD_DEGREES.map((m) => spectrumOfDegree(m));
    this.pages = sites.map((site) => new Random(1).shuffled(pagesAt(site)));
    sites.forEach((site, reading) => {
      for (const guess of guessesAt(site)) {
        for (const spectrum of spectra) {
          const shape = shapeOver(spectrum.field.m, guess);
          if (!shape) continue;
          const strength = depthFor(shape.strength);
          const cost =
            COSTS.root * spectrum.rootsByStrength[strength] +
            spectrum.steps.length * (COSTS.polynomial + COSTS.product * strength ** 2);
          const surplus = spectrum.field.m - Math.log2(16 * guess.step);
          const due = Math.log2(cost) + guess.bits + RARITY.perDegree * surplus + RARITY.perOrder * reading;
          for (let pair = 0; pair < Math.min(PAIRS, this.pages[reading].length >> 1); pair++)
            this.attempts.push({
              word: shape.word,
              strength,
              spectrum,
              reading,
              pair,
              cost,
              due: due + RARITY.perPair * pair,
            });
        }
      }
    });
    this.attempts.sort((a, b) => a.due - b.due);
  }

  get cost(): number {
    return this.attempts.reduce((sum, { cost }) => sum + cost, 0);
  }

  /** Makes the attempts that start while the summed cost is in `[from, to)`. */
  run(from: number, to: number): { draft: Draft; reading: number } | undefined {
    const refuted = new Set<string>();
    for (let i = 0, spent = 0; i < this.attempts.length && spent < to; spent += this.attempts[i++].cost) {
      const { reading } = this.attempts[i];
      const poly = spent >= from && this.polynomialIn(this.attempts[i]);
      if (!poly || refuted.size === refuted.add(`${poly} ${reading}`).size) continue;
      const draft = codewordUnder(poly, this.sites[reading]);
      if (draft) return { draft, reading };
    }
    return undefined;
  }

  private polynomialIn({ word, strength, spectrum, reading, pair }: Attempt): number | undefined {
    const [key, pages] = [`${spectrum.field.poly} ${reading} ${pair}`, this.pages[reading]];
    const difference =
      this.differences.get(key) ?? new Difference(spectrum, pages[2 * pair], pages[2 * pair + 1]);
    this.differences.set(key, difference);
    if (!difference.isTelling(word, strength)) return undefined;
    spectrum.load(difference, word, strength);
    const step = spectrum.steps.find((each) => {
      const locator = spectrum.locator(each, strength);
      return locator.isConfirmed && splits(spectrum.field, locator);
    });
    return step && minimalPolynomial(spectrum.field, step);
  }
}
