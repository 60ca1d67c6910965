/**
 * Which spare bytes tell the newer of two blocks with one number. An erase count differs between them too, and says
 * nothing, so a field must behave as only a version does or be borne out by the content.
 */
import type { SpareField } from '../../../layout/model';
import type { Head } from './columns';
import { type Word, wordsOf } from './hypotheses';

/** Each contest that bears a field out halves the odds that it does so by chance. */
const LEAST_WITNESSES = 3;

export interface Rivals {
  /** Indices of heads. */
  readonly heads: readonly number[];
  /** The one that the content decides for. */
  readonly winner?: number;
}

function isVersion({ values: stored, bits }: Word, inverted: boolean, contests: readonly Rivals[]): boolean {
  const top = 2 ** bits - 1;
  const values = stored.map((value) => (inverted ? top - value : value));
  const ranked = contests.map(({ heads }) => heads.toSorted((a, b) => values[b] - values[a]));
  const leads = ranked.map(([newest, next]) => values[newest] - values[next]);
  const verdicts = contests.flatMap(({ winner }, i) => (winner === undefined ? [] : winner === ranked[i][0]));
  if (leads.includes(0) || verdicts.includes(false)) return false;
  if (verdicts.length >= LEAST_WITNESSES) return true;

  // Counters start low, which tells the direction.
  const sorted = values.toSorted((a, b) => a - b);
  const [least, median, most] = [0.02, 0.5, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
  if (median > top / 2) return false;
  const countsAllWrites = new Set(values).size >= 0.98 * values.length && most - least < top / 4;
  const stepsByOne = leads.every((lead) => lead === 1);
  // Most blocks were written once and have one version, where erase counts would be spread.
  const isMostlyAlike =
    values.filter((value) => value === median).length >= values.length - 2 * contests.length;
  return (
    countsAllWrites ||
    (stepsByOne && leads.length + verdicts.length >= LEAST_WITNESSES) ||
    (isMostlyAlike && values.length >= 4 * contests.length)
  );
}

export function findVersion(
  steady: readonly number[],
  taken: readonly number[],
  heads: readonly Head[],
  contests: readonly Rivals[],
): Omit<SpareField, 'name' | 'exported' | 'padding'> | undefined {
  if (contests.length === 0) return undefined;
  const words = wordsOf(steady, heads, [1, 2, 4]).filter(
    ({ columns }) => !columns.some((column) => taken.includes(column)),
  );
  const fitting = words.flatMap((word) =>
    [false, true]
      .filter((inverted) => isVersion(word, inverted, contests))
      .map((inverted) => ({ word, inverted })),
  );
  const winnersOf = ({ word: { values }, inverted }: (typeof fitting)[number]) =>
    contests
      .map(({ heads: rivals }) => rivals.toSorted((a, b) => values[b] - values[a]).at(inverted ? -1 : 0))
      .join();
  // A byte beside a blank one also reads as a high number that counts down.
  const plain = fitting.some(({ inverted }) => !inverted)
    ? fitting.filter(({ inverted }) => !inverted)
    : fitting;
  if (new Set(plain.map(winnersOf)).size !== 1) return undefined;
  return { ...plain[0].word.field, ...(plain[0].inverted && { inverted: true }) };
}
