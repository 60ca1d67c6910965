/** Finds all codewords of a page, starting from one. Most follow the pattern of their neighbours. */
import type { Range } from '../../layout/model';
import { bitLength, intersect, storedRanges, subtract, union } from '../../layout/ranges';
import {
  agreementOn,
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
import { USUAL_SPARE } from './bch/probe';
import { carryOn, hasRoomFor, lengthened, overMarker, shapeOf } from './pattern';
import { healAt } from './worn/settle';
import { bytesFrom, siteAt, stepOf, type Site, upTo } from '../sample/site';
import type { Survey } from '../sample/survey';

const MOST_FAILED_SITES = 2;
const MOST_CODEWORDS = 128;

const byPosition = (a: Draft, b: Draft) => dataOf(a).start - dataOf(b).start;
const messageBytes = (drafts: readonly Draft[]) =>
  bitLength(drafts.flatMap(({ message }) => storedRanges(message))) / 8;

class Tiling {
  drafts: Draft[];
  /** Guesses that did not hold. */
  private readonly refuted = new Set<string>();

  constructor(
    private readonly survey: Survey,
    first: Draft,
  ) {
    this.drafts = [first];
  }

  get claimed(): Range[] {
    return this.drafts.flatMap(rangesOf);
  }

  add(draft: Draft): void {
    this.drafts = [...this.drafts, draft].sort(byPosition);
  }

  /** What each two like neighbours suggest before and after them, where that is still unclaimed. */
  guesses(): { guess: Draft; model: Draft }[] {
    const open = subtract([bytesFrom(0, this.survey.usual.length)], this.claimed);
    const markers = [1, 2].map((bytes) => bytesFrom(8 * this.survey.geometry.pageSize, bytes));
    const fits = (guess: Draft) => bitLength(intersect(rangesOf(guess), open)) === bitLength(rangesOf(guess));
    return this.drafts
      .flatMap((b, i, all) =>
        i > 0 && shapeOf(all[i - 1]) === shapeOf(b)
          ? [
              [all[i - 1], b],
              [b, all[i - 1]],
            ]
          : [],
      )
      .flatMap(([from, model]) => {
        const plain = carryOn(from, model);
        const parted = markers.flatMap((marker) => overMarker(plain, model, marker));
        return [plain, ...parted].map((guess) => ({ guess, model }));
      })
      .filter(({ guess }) => fits(guess));
  }

  /** Adds guesses for as long as one holds. */
  extend(holds: (guess: Draft, model: Draft) => boolean, remember = true): void {
    while (this.drafts.length < MOST_CODEWORDS) {
      const next = this.guesses().find(({ guess, model }) => {
        const key = JSON.stringify(guess);
        if (remember && this.refuted.has(key)) return false;
        return holds(guess, model) || void this.refuted.add(key);
      });
      if (!next) return;
      this.add(next.guess);
    }
  }

  /** Adds the best of the guesses with more spare bytes, which a key or their own constant bytes may have hidden. */
  addOddLast(): void {
    const { pages, usual } = this.survey;
    const trials = this.guesses()
      .flatMap(({ guess }) => upTo(USUAL_SPARE).flatMap((bytes) => lengthened(guess, bytes)))
      .filter((guess) => bitLength(union(rangesOf(guess))) === bitLength(rangesOf(guess)))
      .filter((guess) => hasRoomFor(guess, this.drafts, this.drafts.length, usual.length));
    if (trials.length === 0) return;
    const supports = trials.map((guess) => agreementOn(guess, pages).support);
    const best = trials[supports.indexOf(Math.max(...supports))];
    if (isSupported(agreementOn(best, pages))) this.add(best);
  }

  /** Whether the stretch at a site is long enough for data that is still missing. */
  isWorthSearching({ origin, start, claimed, free }: Site): boolean {
    const { pageSize } = this.survey.geometry;
    // Spare bytes can add up to a whole sector, so it is sectors that count.
    const isShort = this.drafts.length * stepOf(bitLength(this.drafts[0].message)) < pageSize;
    const end = Math.min(
      8 * this.survey.usual.length,
      ...claimed.map((range) => (range.start > start ? range.start : Infinity)),
    );
    const varying = bitLength(intersect(free, [{ start, end }])) / 8;
    return isShort ? end - origin >= 8 * 32 && varying >= 16 : start < 8 * pageSize && varying >= 128;
  }
}

/** On a worn chip it heals the survey's pages as it goes. */
export function tilePage(survey: Survey, first: Draft, locate: Locator, painted: Site['painted']): Draft[] {
  const { pages, geometry } = survey;
  const tiling = new Tiling(survey, first);
  const step = stepOf(bitLength(first.message));
  const needsHealing = isWorn(agreementOn(first, pages)) && healLikeliest([first], pages);
  const neighbour = findNeighbour(first, survey, needsHealing);
  if (neighbour) tiling.add(neighbour);
  // A codeword that differs is easier once those after it have shown the pattern, so there is a second pass.
  for (let pass = 0, before = 0; pass < 2 && tiling.drafts.length > before; pass++) {
    before = tiling.drafts.length;
    for (let from = 0, failures = 0; failures < MOST_FAILED_SITES && tiling.drafts.length < MOST_CODEWORDS;) {
      tiling.extend((guess) => isSupported(healedAgreement(guess, pages)));
      const site = siteAt(survey, tiling.claimed, from, painted);
      if (!site) break;
      const guesses = tiling.guesses().map(({ guess }) => guess);
      const isWorth = tiling.isWorthSearching(site) && (pass === 0 || guesses.length > 0);
      const next = { ...site, step, dataLeft: geometry.pageSize - messageBytes(tiling.drafts) };
      const healed = isWorth && needsHealing && first.code.kind === 'bch' && healAt(next, first.code.poly);
      const draft = healed || (isWorth ? locate(next, guesses) : undefined);
      if (draft && needsHealing) healedAgreement(draft, pages);
      if (draft) tiling.add(draft);
      else {
        const stretchEnd = site.free.find(({ end }) => end > site.start)?.end ?? Infinity;
        from = Math.min(stretchEnd, Math.max(site.origin + 8 * step, site.start + 8));
        if (isWorth) failures++;
      }
    }
  }

  if (tiling.drafts.length * step < geometry.pageSize) tiling.addOddLast();

  // Sectors with too little variety to speak for themselves still show their neighbours' mask.
  const seen = tiling.drafts;
  const hasSameMask = (guess: Draft, model: Draft) => {
    const mask = residual(model, agreementOn(model, pages).clean[0]).join();
    return (
      pages.filter((page) => residual(guess, page).join() === mask).length >= Math.max(2, 0.12 * pages.length)
    );
  };
  tiling.extend(
    (guess, model) => messageBytes(tiling.drafts) < geometry.pageSize && hasSameMask(guess, model),
    false,
  );
  if (messageBytes(tiling.drafts) >= geometry.pageSize) return tiling.drafts;
  // Filler is a codeword too. A format that uses part of the page has a power of two of them.
  const count = Math.max(seen.length, 2 ** Math.floor(Math.log2(tiling.drafts.length)));
  return [...seen, ...tiling.drafts.filter((draft) => !seen.includes(draft))]
    .slice(0, count)
    .sort(byPosition);
}
