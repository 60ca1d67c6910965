/**
 * Spare bytes that few pages use, where one page cannot tell their place: under a weak code, or amid flips. They are dealt
 * out to the codewords in order, and kept if those pages then agree.
 */
import type { Range } from '../../layout/model';
import { bitLength, byteRange, isFill, joinAdjacent, sliceStream, subtract } from '../../layout/ranges';
import { LEAST_STRENGTH, liesNear } from '../bch/heal';
import { wordOf } from '../bch/word';
import { agreementOn, rangesOf, residual, type Draft } from '../sample/draft';
import { upTo } from '../sample/site';
import type { Survey } from '../sample/survey';

/** A column that more of the pages use is not seldom used. */
const MOST_USE = 0.4;
const MOST_PAGES = 8;
/** Of the codewords in those pages. Flips spoil some. */
const LEAST_AGREEING = 0.3;
/** How many more bytes the first or the last codeword may have than the others. */
const MOST_ODD_BYTES = 16;

/** The pages that use unclaimed columns which most leave alone, and the columns that they have in common. */
function seldomUse(drafts: readonly Draft[], { usual }: Survey, pages: readonly Uint8Array[]) {
  const differs = (page: Uint8Array, at: number) => page[at] !== usual[at];
  const quiet = subtract([byteRange(0, usual.length)], drafts.flatMap(rangesOf))
    .flatMap(({ start, end }) =>
      upTo((end >> 3) - Math.ceil(start / 8))
        .map((i) => (end >> 3) - i)
        .reverse(),
    )
    .filter((at) => pages.filter((page) => differs(page, at)).length <= MOST_USE * pages.length);
  const isBeyondFlips = (xor: number) => (xor & (xor - 1)) !== 0;
  const users = pages.filter((page) => quiet.some((at) => isBeyondFlips(page[at] ^ usual[at])));
  const columns = quiet.filter((at) => users.filter((page) => differs(page, at)).length > users.length / 2);
  return { users, used: joinAdjacent(columns.map((at) => byteRange(at, at + 1))) };
}

/** Each way to give `count` codewords their number of bytes. */
function sharesOf(bytes: number, count: number): number[][] {
  return [0, ...upTo(MOST_ODD_BYTES)]
    .filter((odd) => odd <= bytes && (bytes - odd) % count === 0)
    .flatMap((odd) =>
      [...new Set([0, odd && count - 1])].map((which) =>
        Array.from({ length: count }, (_, i) => (bytes - odd) / count + (i === which ? odd : 0)),
      ),
    );
}

/** In place of a hole of their length, or else at the end of the message where constant bytes leave no trace. */
function withSpare(draft: Draft, spare: readonly Range[]): Draft {
  const { code, message } = draft;
  const hole = message.findIndex((part) => isFill(part) && 8 * part.bytes === bitLength(spare));
  const traceless = code.kind === 'rs' && code.dataOrder === 'lowest-first' ? message.length : 0;
  return {
    ...draft,
    message: hole < 0 ? message.toSpliced(traceless, 0, ...spare) : message.toSpliced(hole, 1, ...spare),
  };
}

export function withSharedSpare(
  drafts: readonly Draft[],
  survey: Survey,
  pages: readonly Uint8Array[],
): Draft[] {
  const { users, used } = seldomUse(drafts, survey, pages);
  if (used.length === 0) return [...drafts];
  const telling = users.slice(0, MOST_PAGES);
  const references = drafts.map((draft) => agreementOn(draft, survey.pages).clean[0]);
  const agreeing = (trial: readonly Draft[]) =>
    trial.flatMap((draft, i) => {
      const { code, message, parity } = draft;
      if (code.kind === 'bch' && code.t >= LEAST_STRENGTH) {
        const shape = { word: wordOf([...message, ...parity]), strength: code.t };
        return telling.filter((page) => liesNear(code.poly, shape, references[i], page));
      }
      const wanted = residual(draft, references[i]).join();
      return telling.filter((page) => residual(draft, page).join() === wanted);
    }).length;

  const trials = sharesOf(bitLength(used) / 8, drafts.length).map((shares) => {
    let from = 0;
    return drafts.map((draft, i) => withSpare(draft, sliceStream(used, from, (from += 8 * shares[i]))));
  });
  const scores = trials.map(agreeing);
  const best = Math.max(0, ...scores);
  const isBetter = best > agreeing(drafts) && best >= LEAST_AGREEING * telling.length * drafts.length;
  return isBetter ? trials[scores.indexOf(best)] : [...drafts];
}
