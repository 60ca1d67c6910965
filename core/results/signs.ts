/** What a pass over pages shows beyond the counts of its verdicts. It is plain data of bounded size, and adds up. */
import type { CodewordPosition, MarkerDoubt, PageRange } from '../volume';

const LISTED_RUNS = 64;
const LISTED_SUSPECTS = 8;

/** Some pages, and the first runs that they form. */
export interface PageSet {
  count: number;
  readonly runs: PageRange[];
}

/** A correction at the limit of its code. The more flips its page has, the likelier it hides further ones. */
export interface Suspect extends CodewordPosition {
  readonly pageFlips: number;
}

const PAGE_SETS = ['dropouts', 'zeroMarks', 'withoutParity', 'repeats', 'wornErased'] as const;

/**
 * Bad blocks have no part in it. `dropouts` and `zeroMarks` are pages of zeros, from a lost contact and from a factory's mark. `repeats`
 * equal their neighbours. `wornErased` have an erased codeword with more than t zero bits.
 */
export interface Signs extends Record<(typeof PAGE_SETS)[number], PageSet> {
  /** Passes with uniform parity, as zeros have under every linear code. They say nothing for a layout. */
  trivialPasses: number;
  /** Failures that lack bytes, so that they say nothing against a layout. */
  unreadFailures: number;
  /** For each codeword of a page, how often it failed and how often it passed, apart from the two above. */
  readonly failedAt: number[];
  readonly passedAt: number[];
  /** The likeliest first. */
  readonly suspects: Suspect[];
  readonly doubtedBlocks: { readonly block: number; readonly doubt: MarkerDoubt }[];
}

export function emptySigns(codewordsPerPage: number): Signs {
  const none = (): PageSet => ({ count: 0, runs: [] });
  // Spelt out, since objects that are built from a list differ in shape, which slows the loop over pages.
  return {
    dropouts: none(),
    zeroMarks: none(),
    withoutParity: none(),
    repeats: none(),
    wornErased: none(),
    trivialPasses: 0,
    unreadFailures: 0,
    failedAt: new Array<number>(codewordsPerPage).fill(0),
    passedAt: new Array<number>(codewordsPerPage).fill(0),
    suspects: [],
    doubtedBlocks: [],
  };
}

/** Pages must come in order. */
export function addPages(set: PageSet, firstPage: number, pageCount = 1): void {
  const { runs } = set;
  const last = runs.at(-1);
  set.count += pageCount;
  if (last && last.firstPage + last.pageCount === firstPage) {
    runs[runs.length - 1] = { ...last, pageCount: last.pageCount + pageCount };
  } else if (runs.length < LISTED_RUNS) runs.push({ firstPage, pageCount });
}

export function addSuspect({ suspects }: Signs, suspect: Suspect): void {
  const place = suspects.findLastIndex(({ pageFlips }) => pageFlips >= suspect.pageFlips) + 1;
  if (place >= LISTED_SUSPECTS) return;
  suspects.splice(place, 0, suspect);
  suspects.splice(LISTED_SUSPECTS);
}

/** `more` must be of later pages. */
export function addSigns(total: Signs, more: Signs): void {
  for (const name of PAGE_SETS) {
    const count = total[name].count + more[name].count;
    for (const { firstPage, pageCount } of more[name].runs) addPages(total[name], firstPage, pageCount);
    total[name].count = count;
  }
  total.trivialPasses += more.trivialPasses;
  total.unreadFailures += more.unreadFailures;
  more.failedAt.forEach((count, index) => (total.failedAt[index] += count));
  more.passedAt.forEach((count, index) => (total.passedAt[index] += count));
  for (const suspect of more.suspects) addSuspect(total, suspect);
  const lastDoubted = total.doubtedBlocks.at(-1)?.block;
  total.doubtedBlocks.push(...more.doubtedBlocks.filter(({ block }) => block !== lastDoubted));
}
