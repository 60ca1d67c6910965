/** Finds all codewords of a page, starting from one. Most follow the pattern of their neighbours. */
import type { Range } from '../../layout/model';
import { bitLength, intersect, storedRanges, subtract, union } from '../../layout/ranges';
import {
  agreementOn,
  bestSupported,
  dataOf,
  healedAgreement,
  healLikeliest,
  isWorn,
  isSupported,
  rangesOf,
  residual,
  type Draft,
  type Locator,
} from '../sample/draft';
import { findNeighbour } from './neighbour';
import { hasRoomFor, shapeOf, successors } from './pattern';
import { healAt } from './worn/settle';
import { siteAt, stepOf, type Site } from '../sample/site';
import type { Survey } from '../sample/survey';

const MOST_FAILED_SITES = 2;
const MOST_CODEWORDS = 128;

const byPosition = (a: Draft, b: Draft) => dataOf(a).start - dataOf(b).start;
const messageBytes = (drafts: readonly Draft[]) =>
  bitLength(drafts.flatMap(({ message }) => storedRanges(message))) / 8;

/** A guess that holds in fewer pages than this share of its model's may hold only where its data is blank. */
const AS_GOOD = 0.75;

/** The guesses at one codeword, and the neighbour that they follow. */
interface Slot {
  readonly guesses: readonly Draft[];
  readonly model: Draft;
}

class Tiling {
  drafts: Draft[];
  /** By a slot's first guess. */
  private readonly likeliest = new Map<string, Draft | undefined>();

  constructor(
    private readonly survey: Survey,
    first: Draft,
  ) {
    this.drafts = [first];
  }

  get claimed(): Range[] {
    return this.drafts.flatMap(rangesOf);
  }

  get sectorsLeft(): number {
    return this.survey.geometry.pageSize / stepOf(bitLength(this.drafts[0].message)) - this.drafts.length;
  }

  add(draft: Draft): void {
    this.drafts = [...this.drafts, draft].sort(byPosition);
  }

  hasRoomFor(guess: Draft): boolean {
    return hasRoomFor(guess, this.drafts, this.drafts.length, this.survey.usual.length);
  }

  /** What each two like neighbours suggest before and after them, where that is still unclaimed. */
  slots(): Slot[] {
    const { drafts, survey } = this;
    const slotAfter = (from: Draft, model: Draft, isLast: boolean): Slot[] => {
      const guesses = successors(from, model, survey, isLast).filter((guess) => this.hasRoomFor(guess));
      return guesses.length > 0 ? [{ guesses, model }] : [];
    };
    return drafts.flatMap((draft, i) =>
      i > 0 && shapeOf(drafts[i - 1]) === shapeOf(draft)
        ? [
            ...slotAfter(drafts[i - 1], draft, i === drafts.length - 1 && this.sectorsLeft === 1),
            ...slotAfter(draft, drafts[i - 1], false),
          ]
        : [],
    );
  }

  /** Adds what `pick` takes from a slot, for as long as it takes something. */
  extend(pick: (slot: Slot) => Draft | undefined): void {
    if (this.drafts.length >= MOST_CODEWORDS) return;
    for (const slot of this.slots()) {
      const next = pick(slot);
      if (!next) continue;
      this.add(next);
      return this.extend(pick);
    }
  }

  isAsGood(guess: Draft, model: Draft): boolean {
    const [own, wanted] = [guess, model].map((draft) => agreementOn(draft, this.survey.pages));
    return isSupported(own) && own.support / own.variety >= (AS_GOOD * wanted.support) / wanted.variety;
  }

  /** The guess that holds in the most pages, once those are healed. */
  likeliestIn({ guesses, model }: Slot): Draft | undefined {
    const { pages } = this.survey;
    const key = JSON.stringify(guesses[0]) + guesses.length;
    if (!this.likeliest.has(key)) {
      if (isWorn(agreementOn(guesses[0], pages))) healLikeliest(guesses, pages);
      this.likeliest.set(key, this.isAsGood(guesses[0], model) ? guesses[0] : bestSupported(guesses, pages));
    }
    return this.likeliest.get(key);
  }

  /** Whether the stretch at a site is long enough for data that is still missing. */
  isWorthSearching({ origin, start, claimed, free }: Site): boolean {
    const { pageSize } = this.survey.geometry;
    const end = Math.min(
      8 * this.survey.usual.length,
      ...claimed.map((range) => (range.start > start ? range.start : Infinity)),
    );
    const varying = bitLength(intersect(free, [{ start, end }])) / 8;
    // Spare bytes can add up to a whole sector, so it is sectors that count.
    return this.sectorsLeft > 0
      ? end - origin >= 8 * 32 && varying >= 16
      : start < 8 * pageSize && varying >= 128;
  }
}

/** On a worn chip it heals the survey's pages as it goes. */
export function tilePage(survey: Survey, first: Draft, locate: Locator, painted: Site['painted']): Draft[] {
  const { pages, geometry } = survey;
  const tiling = new Tiling(survey, first);
  const step = stepOf(bitLength(first.message));
  const needsHealing = isWorn(agreementOn(first, pages)) && healLikeliest([first], pages);
  const addNeighbourOf = (draft: Draft) => {
    const neighbour = tiling.slots().length === 0 && findNeighbour(draft, survey, needsHealing);
    if (neighbour && tiling.hasRoomFor(neighbour)) tiling.add(neighbour);
  };
  addNeighbourOf(first);
  // A codeword that differs is easier once those after it have shown the pattern, so there is a second pass.
  for (let pass = 0, before = 0; pass < 2 && tiling.drafts.length > before; pass++) {
    before = tiling.drafts.length;
    for (let from = 0, failures = 0; failures < MOST_FAILED_SITES && tiling.drafts.length < MOST_CODEWORDS;) {
      tiling.extend((slot) => {
        const guess = tiling.likeliestIn(slot);
        return guess && tiling.isAsGood(guess, slot.model) ? guess : undefined;
      });
      const site = siteAt(survey, tiling.claimed, from, painted);
      if (!site) break;
      const slots = tiling.slots();
      const guesses = slots.map(({ guesses }) => guesses[0]);
      const isWorth = tiling.isWorthSearching(site) && (pass === 0 || guesses.length > 0);
      const next = {
        ...site,
        step,
        dataLeft: geometry.pageSize - messageBytes(tiling.drafts),
        // Constant spare bytes that a key has scrambled are part of their codeword.
        free: union([
          ...site.free,
          ...subtract(survey.keyOnly, [...site.claimed, { start: 0, end: site.start }]),
        ]),
      };
      const healed = isWorth && needsHealing && first.code.kind === 'bch' && healAt(next, first.code.poly);
      const located =
        healed || (isWorth ? locate(next, guesses, (draft) => tiling.isAsGood(draft, first)) : undefined);
      if (located && needsHealing) healedAgreement(located, pages);
      const guessed = slots.flatMap((slot) => tiling.likeliestIn(slot) ?? []);
      const rivals = guessed.filter(
        (guess) => !located || intersect([dataOf(guess)], [dataOf(located)]).length > 0,
      );
      const draft = bestSupported([...rivals, ...(located ? [located] : [])], pages) ?? located;
      if (draft) {
        tiling.add(draft);
        if (tiling.sectorsLeft > 0) addNeighbourOf(draft);
      } else {
        const stretchEnd = site.free.find(({ end }) => end > site.start)?.end ?? Infinity;
        from = Math.min(stretchEnd, Math.max(site.origin + 8 * step, site.start + 8));
        if (isWorth) failures++;
      }
    }
  }

  tiling.extend((slot) => tiling.likeliestIn(slot));

  // A single codeword that the pattern on both its sides puts in one place needs no support of its own.
  tiling.extend(({ guesses: [guess], model }) => {
    const isAlsoOf = (slot: Slot) =>
      slot.model !== model && JSON.stringify(slot.guesses[0]) === JSON.stringify(guess);
    return tiling.slots().some(isAlsoOf) ? guess : undefined;
  });

  // Sectors with too little variety to speak for themselves still show their neighbours' mask.
  const seen = tiling.drafts;
  const hasSameMask = (guess: Draft, model: Draft) => {
    const mask = residual(model, agreementOn(model, pages).clean[0]).join();
    return (
      pages.filter((page) => residual(guess, page).join() === mask).length >= Math.max(2, 0.12 * pages.length)
    );
  };
  tiling.extend(({ guesses, model }) =>
    messageBytes(tiling.drafts) < geometry.pageSize
      ? guesses.find((guess) => hasSameMask(guess, model))
      : undefined,
  );
  if (messageBytes(tiling.drafts) >= geometry.pageSize) return tiling.drafts;
  // Filler is a codeword too. A format that uses part of the page has a power of two of them.
  const count = Math.max(seen.length, 2 ** Math.floor(Math.log2(tiling.drafts.length)));
  return [...seen, ...tiling.drafts.filter((draft) => !seen.includes(draft))]
    .slice(0, count)
    .sort(byPosition);
}
