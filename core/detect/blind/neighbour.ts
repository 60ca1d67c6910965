/** Guesses the second codeword of a page from the first alone, which is quicker than a search and needs fewer pages. */
import type { MessagePart, Range } from '../../layout/model';
import { bitLength, isFill, union } from '../../layout/ranges';
import { agreementOn, healLikeliest, isSupported, rangesOf, residual, type Draft } from '../sample/draft';
import { endOf } from '../sample/site';
import type { Survey } from '../sample/survey';

/** Bytes between like runs that no codeword has. Constant ones are skipped in any number. */
const PADDINGS = [0, 1, 2, 3, 4];
/** Runs further apart than this do not move on together. */
const LONGEST_BREAK = 8 * 40;
const MOST_GUESSES = 500;
/** With flips in a third of the codewords, one of so many pages is nearly always clean. */
const PAGES_TO_GLANCE_AT = 5;

/** Each way to cut runs into groups with a stride of their own. A group in the main area takes all runs there. */
function groupings(runs: readonly Range[], oobStart: number): Range[][][] {
  return runs.slice(1).reduce<Range[][][]>(
    (ways, run) =>
      ways.flatMap((groups) => {
        const last = groups[groups.length - 1];
        return [
          ...(run.start - endOf(last) <= LONGEST_BREAK ? [groups.with(-1, [...last, run])] : []),
          ...(run.start >= oobStart ? [[...groups, [run]]] : []),
        ];
      }),
    [[[runs[0]]]],
  );
}

/** To the next bit, to one of the next bytes, or to the next byte that varies. A hole's bytes may lie between. */
function stridesOf(group: readonly Range[], { varying }: Survey, holeBits: number): number[] {
  const [{ start }, end] = [group[0], endOf(group)];
  const [from, to] = [start & ~7, (end + 7) & ~7];
  const resumes = Math.max(to, varying.find((range) => range.end > to)?.start ?? 0);
  const padded = [0, holeBits].flatMap((bits) => PADDINGS.map((bytes) => to - from + bits + 8 * bytes));
  return [...new Set([end - start, ...padded, resumes - from])];
}

function movesOf(groups: readonly Range[][], survey: Survey, holeBits: number): Map<Range, number>[] {
  return groups.reduce(
    (ways, group) =>
      ways
        .flatMap((way) =>
          stridesOf(group, survey, holeBits).map(
            (stride) => new Map([...way, ...group.map((run) => [run, stride] as const)]),
          ),
        )
        .slice(0, MOST_GUESSES),
    [new Map<Range, number>()],
  );
}

export function findNeighbour(first: Draft, survey: Survey, needsHealing: boolean): Draft | undefined {
  const own = rangesOf(first);
  const { clean } = agreementOn(first, survey.pages);
  // Like codewords have the same mask, so a single page without flips tells a guess from chance.
  const mask = residual(first, clean[0]).join();
  const glance = clean.slice(0, PAGES_TO_GLANCE_AT);
  const guesses = groupings(
    own.toSorted((a, b) => a.start - b.start),
    8 * survey.geometry.pageSize,
  )
    .flatMap((groups) => movesOf(groups, survey, bitLength(first.message.filter(isFill))))
    .slice(0, MOST_GUESSES)
    .map((moves): Draft => {
      const move = <Part extends MessagePart>(part: Part): Part => {
        if (isFill(part)) return part;
        const bits = moves.get(part) ?? 0;
        return { ...part, start: part.start + bits, end: part.end + bits };
      };
      return { code: first.code, message: first.message.map(move), parity: first.parity.map(move) };
    })
    .filter((guess) => {
      const both = union([...own, ...rangesOf(guess)]);
      return bitLength(both) === 2 * bitLength(own) && endOf(both) <= 8 * survey.usual.length;
    });
  if (needsHealing) healLikeliest(guesses, survey.pages);
  let best: { guess: Draft; support: number } | undefined;
  for (const guess of guesses) {
    if (!glance.some((page) => residual(guess, page).join() === mask)) continue;
    // A guess that is a bit short of its place still holds in half the pages.
    const agreement = agreementOn(guess, survey.pages);
    if (agreement.support === agreement.variety && isSupported(agreement)) return guess;
    if (isSupported(agreement) && agreement.support > (best?.support ?? 0))
      best = { guess, support: agreement.support };
  }
  return best?.guess;
}
