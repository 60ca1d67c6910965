/**
 * Spare bytes that few pages use, where one page cannot tell their place: under a weak code, or amid flips. They are dealt
 * out to the codewords in order, or to those that they adjoin, and kept if those pages then agree.
 */
import { popCount } from '../../binary/bits';
import type { Range } from '../../layout/model';
import {
  bitLength,
  byteRange,
  intersect,
  isFill,
  joinAdjacent,
  sliceStream,
  storedRanges,
  subtract,
} from '../../layout/ranges';
import { countFlips, LEAST_STRENGTH } from '../bch/heal';
import { wordOf } from '../bch/word';
import { agreementOn, growsAtEnd, rangesOf, residual, type Draft } from '../sample/draft';
import { endOf, upTo } from '../sample/site';
import type { Survey } from '../sample/survey';
import { shapeOf } from './pattern';

/** A column that more of the pages use is not seldom used. */
const MOST_USE = 0.4;
const MOST_PAGES = 8;
/** A counter's upper byte may differ by one bit, but in more pages than have the same flip. */
const LEAST_ALIKE = 6;
/** How many more bytes the first or the last codeword may have than the others. */
const MOST_ODD_BYTES = 16;

/**
 * Some pages that use unclaimed columns which most leave alone, and guesses at those columns. Flips add to those of one
 * page, and ruined pages to those that most have in common, so both are tried.
 */
function seldomUse(unclaimed: readonly Range[], { usual }: Survey, pages: readonly Uint8Array[]) {
  const differs = (page: Uint8Array, at: number) => page[at] !== usual[at];
  const quiet = unclaimed
    .flatMap(({ start, end }) =>
      upTo((end >> 3) - Math.ceil(start / 8))
        .map((i) => (end >> 3) - i)
        .reverse(),
    )
    .filter((at) => pages.filter((page) => differs(page, at)).length <= MOST_USE * pages.length);
  const isBeyondFlips = (page: Uint8Array, at: number) =>
    differs(page, at) &&
    (popCount(page[at] ^ usual[at]) > 1 ||
      pages.filter((other) => other[at] === page[at]).length >= LEAST_ALIKE);
  const users = pages.filter((page) => quiet.some((at) => isBeyondFlips(page, at)));
  const common = quiet.filter((at) => users.filter((page) => differs(page, at)).length > users.length / 2);
  // One byte in 256 has its usual value by chance.
  const isUsedIn = (page: Uint8Array, at: number) =>
    differs(page, at) ||
    (differs(page, at - 1) && differs(page, at + 1) && quiet.includes(at - 1) && quiet.includes(at + 1));
  const telling = users.slice(0, MOST_PAGES);
  const guesses = [common, ...telling.map((page) => quiet.filter((at) => isUsedIn(page, at)))];
  const distinct = new Map(
    guesses.filter(({ length }) => length > 0).map((columns) => [columns.join(), columns]),
  );
  return {
    telling,
    uses: [...distinct.values()].map((columns) => joinAdjacent(columns.map((at) => byteRange(at, at + 1)))),
  };
}

/** Each way to give codewords their number of bytes: as many as their holes have, or about as many to each. */
function sharesOf(bytes: number, drafts: readonly Draft[]): number[][] {
  const count = drafts.length;
  const holes = drafts.map(({ message }) => bitLength(message.filter(isFill)) / 8);
  const even = [0, ...upTo(MOST_ODD_BYTES)]
    .filter((odd) => odd <= bytes && (bytes - odd) % count === 0)
    .flatMap((odd) =>
      [...new Set([0, odd && count - 1])].map((which) =>
        drafts.map((_, i) => (bytes - odd) / count + (i === which ? odd : 0)),
      ),
    );
  return holes.reduce((a, b) => a + b) === bytes ? [holes, ...even] : even;
}

/** In place of a hole of their length, or else at the end where they have left no trace. */
function withSpare(draft: Draft, spare: readonly Range[]): Draft {
  const { message } = draft;
  const hole = message.findIndex((part) => isFill(part) && 8 * part.bytes === bitLength(spare));
  const [at, replaced] = hole >= 0 ? [hole, 1] : [growsAtEnd(draft) ? message.length : 0, 0];
  return { ...draft, message: message.toSpliced(at, replaced, ...spare) };
}

/** From that end to the furthest of the used columns beside it. */
function adjoining(draft: Draft, unclaimed: readonly Range[], used: readonly Range[]): Range[] {
  const stored = storedRanges(draft.message);
  const edge = growsAtEnd(draft) ? endOf(stored) : stored[0].start;
  const room = unclaimed.filter(({ start, end }) => (growsAtEnd(draft) ? start : end) === edge);
  const bounds = intersect(used, room).flatMap(({ start, end }) => [start, end]);
  return bounds.length > 0 ? [{ start: Math.min(edge, ...bounds), end: Math.max(edge, ...bounds) }] : [];
}

export function withSharedSpare(
  drafts: readonly Draft[],
  survey: Survey,
  pages: readonly Uint8Array[],
): Draft[] {
  const unclaimed = subtract([byteRange(0, survey.usual.length)], drafts.flatMap(rangesOf));
  const { telling, uses } = seldomUse(unclaimed, survey, pages);
  if (uses.length === 0) return [...drafts];
  const references = drafts.map((draft) => agreementOn(draft, survey.pages).clean[0]);
  const grown = (trial: readonly Draft[]) =>
    trial.filter((draft, i) => shapeOf(draft) !== shapeOf(drafts[i])).length;
  // A strong code takes a few missed bytes for flips, so it is their number that tells.
  const flipsUnder = (trial: readonly Draft[]) =>
    trial.flatMap((draft, i) => {
      const { code, message, parity } = draft;
      if (code.kind === 'bch' && code.t >= LEAST_STRENGTH) {
        const shape = { word: wordOf([...message, ...parity]), strength: code.t };
        return telling.map((page) => countFlips(code.poly, shape, references[i], page));
      }
      const wanted = residual(draft, references[i]).join();
      return telling.map((page) => (residual(draft, page).join() === wanted ? 0 : Infinity));
    });
  const before = flipsUnder(drafts);
  const gainOf = (trial: readonly Draft[]) =>
    flipsUnder(trial).reduce(
      (gain, flips, i) => gain + Number(flips < before[i]) - Number(flips > before[i]),
      0,
    );

  const trials = uses.flatMap((used) => [
    ...sharesOf(bitLength(used) / 8, drafts).map((shares) => {
      let from = 0;
      return drafts.map((draft, i) => withSpare(draft, sliceStream(used, from, (from += 8 * shares[i]))));
    }),
    drafts.map((draft) => withSpare(draft, adjoining(draft, unclaimed, used))),
  ]);
  const gains = trials.map(gainOf);
  const best = gains.indexOf(Math.max(...gains));
  // No codeword gains by chance, but flips spoil some, and a wrong share may be right for the first few.
  return gains[best] > grown(trials[best]) / 2 ? trials[best] : [...drafts];
}
