/** Tries root after root on the start of a page, each on other pages, until one gives a codeword away. */
import { popCount } from '../../../binary/bits';
import { fieldOf, type Field } from '../../../codes/field';
import { memoize } from '../../../memoize';
import { Random } from '../../../random';
import { gather } from '../../sample/words';
import { agreementOn, rangesOf, type Draft } from '../../sample/draft';
import { pagesAt, type Site } from '../../sample/site';
import { findAlpha, isEcho } from './identify';
import { pickPages } from './locate';
import { polish } from './polish';
import { probesAt, type Tier } from './tiers';
import { FIELD_DEGREES, primitiveSteps, standardField, type Root } from '../../bch/root';
import { Scanner } from './scan';
import type { Match } from '../../bch/word';

/** A code of strength 1 has one root, so only further pages can tell it from chance. */
const PAGES_TO_TRUST_ONE_ROOT = 7;

/** β = α^step. */
interface Candidate {
  readonly field: Field;
  readonly step: number;
}

/** A root of every primitive polynomial, shuffled, so that each stretch of the list has all degrees. */
const allRoots = memoize(
  1,
  () => 0,
  (): Candidate[] =>
    new Random(1).shuffled(
      FIELD_DEGREES.flatMap((m) => primitiveSteps(m).map((step) => ({ field: standardField(m), step }))),
    ),
);

/** One tier of probes, on one page as each of some bit orders reads it. */
export class Sweep {
  private readonly scanners = new Map<number, Scanner>();
  private readonly pages: readonly (readonly Uint8Array[])[];

  constructor(
    private readonly sites: readonly Site[],
    private readonly tier: Tier,
  ) {
    this.pages = sites.map(pagesAt);
  }

  /** Of the average try, in roughly nanoseconds. */
  get cost(): number {
    const scanners = FIELD_DEGREES.map((m) => this.scannerFor(m));
    if (scanners.every(({ isEmpty }) => isEmpty)) return Infinity;
    return allRoots().reduce((sum, { field }) => sum + this.scannerFor(field.m).cost, 0) / allRoots().length;
  }

  /** How many tries take each of these polynomials, or all primitive ones, once in each bit order. */
  roundLength(polynomials?: readonly number[]): number {
    return (polynomials ?? allRoots()).length * this.sites.length;
  }

  /** Makes the tries `[first, end)` of an endless list. `reading` is the index of the site that hit. */
  run(
    first: number,
    end: number,
    polynomials?: readonly number[],
  ): { draft: Draft; reading: number } | undefined {
    const roots = polynomials?.map((poly) => ({ field: fieldOf(poly), step: 1 })) ?? allRoots();
    const random = new Random(Math.imul(first, 0x2c1b3c6d));
    const rootOf = (attempt: number) => roots[Math.floor(attempt / this.sites.length) % roots.length];
    // Changing the field costs as much as several tries.
    for (const field of new Set(roots.map((root) => root.field))) {
      for (let attempt = first; attempt < end; attempt++) {
        if (rootOf(attempt).field !== field) continue;
        const reading = attempt % this.sites.length;
        const draft = this.scannerFor(field.m).scan(
          field,
          rootOf(attempt).step,
          pickPages(this.pages[reading], random),
          (root, match) => codewordBehind(root, match, this.sites[reading]),
        );
        if (draft) return { draft, reading };
      }
    }
    return undefined;
  }

  private scannerFor(m: number): Scanner {
    const [site] = this.sites;
    const scanner =
      this.scanners.get(m) ?? new Scanner(site, probesAt(site, this.tier, m), m, this.pages.flat());
    this.scanners.set(m, scanner);
    return scanner;
  }
}

export function codewordBehind(root: Root, match: Match, site: Site): Draft | undefined {
  const draft = isEcho(root, match) ? undefined : polish(findAlpha(root, match), match, site);
  if (draft?.code.kind !== 'bch' || draft.code.t > 1) return draft;
  const { clean, support } = agreementOn(draft, site.survey.pages);
  return support >= PAGES_TO_TRUST_ONE_ROOT && !isChecksum(draft, clean) ? draft : undefined;
}

/** The common 16-bit CRCs are a primitive polynomial times x + 1, which gives all their words an even weight. */
function isChecksum(draft: Draft, clean: readonly Uint8Array[]): boolean {
  const weights = clean.map(
    (page) => popCount(gather(page, rangesOf(draft), 'msb').reduce((a, b) => a ^ b)) & 1,
  );
  return new Set(weights).size === 1;
}
