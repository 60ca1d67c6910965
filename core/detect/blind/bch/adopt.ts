/**
 * Spare bytes that are seldom written look constant to the search, and a page that has them looks damaged. Such
 * a page tells where they lie: some run of its unclaimed bytes, at some shift, makes up for its syndromes.
 */
import { fieldOf } from '../../../codes/field';
import type { Range } from '../../../layout/model';
import { byteRange, subtract } from '../../../layout/ranges';
import { agreementOn, rangesOf, type Draft } from '../../sample/draft';
import { pageBits, type Site } from '../../sample/site';
import type { Survey } from '../../sample/survey';
import { draftOf } from './polish';
import { Root } from '../../bch/root';
import {
  hasRoot,
  highestDegree,
  lowestDegree,
  PrefixSums,
  wordOf,
  type Piece,
  type Word,
} from '../../bch/word';

const LONGEST_RUN = 32;
/** Of all codewords together. A page that differs in more is ruined. */
const MOST_CHANGED_COLUMNS = 560;
const MOST_PAGES = 24;
/** How far above the message's first bit a run may end up, in bits. */
const LONGEST_LEAD = 8 * 96;

/** The drafts with the runs that `pages` show to be theirs. */
export function withSeldomSpare(
  drafts: readonly Draft[],
  survey: Survey,
  pages: readonly Uint8Array[],
): Draft[] {
  const grown = [...drafts];
  for (const [i, draft] of drafts.entries()) {
    const claimed = grown.toSpliced(i, 1).flatMap(rangesOf);
    grown[i] = adoptSpare(draft, { survey, claimed, free: [], start: 0, origin: 0, painted: [] }, pages);
  }
  return grown;
}

/** `site` claims the other codewords. */
function adoptSpare(draft: Draft, site: Site, pages: readonly Uint8Array[]): Draft {
  if (draft.code.kind !== 'bch') return draft;
  const { code } = draft;
  const alpha = new Root(fieldOf(code.poly));
  const reference = agreementOn(draft, site.survey.pages).clean[0];
  const unclaimed = subtract([{ start: 0, end: pageBits(site) }], site.claimed);
  const difference = new PrefixSums(reference.length);

  let tried = 0;
  for (const page of pages) {
    const columns = changedColumns(unclaimed, reference, page, rangesOf(draft));
    if (columns.length === 0 || columns.length > MOST_CHANGED_COLUMNS) continue;
    const word = wordOf([...draft.message, ...draft.parity]);
    const syndrome = difference.fill(alpha, reference, page, [byteRange(0, page.length)]).valueOf(word);
    if (syndrome === 0) continue;
    if (++tried > MOST_PAGES) break;
    for (const run of runsOf(columns)) {
      const value = difference.at(run.start) ^ difference.at(run.end);
      const grown =
        value === 0 ? undefined : withPiece(word, run, alpha.shiftOf(syndrome, value), alpha.order);
      const holds = (power: number) =>
        grown && (power >= 2 * code.t || hasRoot(alpha.power(power), grown, [reference, page]));
      if (!grown || ![3, 5, 7].every(holds)) continue;
      draft = draftOf(grown, code, [reference, page], site) ?? draft;
      break;
    }
  }
  return draft;
}

/** Nothing where all changes could be flips. */
function changedColumns(
  ranges: readonly Range[],
  a: Uint8Array,
  b: Uint8Array,
  own: readonly Range[],
): number[] {
  const columns: number[] = [];
  for (const { start, end } of subtract(ranges, own)) {
    for (let at = Math.ceil(start / 8); at < end >> 3; at++) if (a[at] !== b[at]) columns.push(at);
  }
  return columns.some((at) => (a[at] ^ b[at]) & ((a[at] ^ b[at]) - 1)) ? columns : [];
}

function* runsOf(columns: readonly number[]): Iterable<Range> {
  for (let i = 0; i < columns.length; i++) {
    for (let j = i; j < columns.length && columns[j] - columns[i] < LONGEST_RUN; j++) {
      yield byteRange(columns[i], columns[j] + 1);
    }
  }
}

/** The word with one more piece, if that falls into a hole or just before the start, whole bytes away. */
function withPiece(word: Word, run: Range, shift: number, order: number): Word | undefined {
  const low = (((shift - run.end + 1) % order) + order) % order;
  const piece: Piece = { ...run, zero: low + run.end - 1 };
  const below = word.findIndex((other) => highestDegree(other) < low);
  if (below < 0 || (low - highestDegree(word[below]) - 1) % 8 !== 0) return undefined;
  const ceiling = below === 0 ? highestDegree(word[0]) + LONGEST_LEAD : lowestDegree(word[below - 1]);
  return highestDegree(piece) < ceiling ? word.toSpliced(below, 0, piece) : undefined;
}
