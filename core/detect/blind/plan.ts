/** The odds of each way to find a first codeword. They decide only what is tried first, and never what is right. */
import type { Code } from '../../layout/model';
import type { Wear } from '../sample/wear';
import type { Method } from './search';
import type { View } from './views';

/** One method on one view. Both times count in shards. */
export interface Lane {
  readonly method: Method;
  /** When its first shard is due. */
  readonly start: number;
  /** How much later the next is due after each. */
  readonly interval: number;
}

/** Each method, when it starts, and its share of the time from then on. */
const PLAN: readonly (readonly [Method, number, number])[] = [
  [{ kind: 'bch', tier: 'painted', reach: 'all' }, 0, 8],
  [{ kind: 'bch', tier: 'plain', reach: 'known' }, 0, 8],
  [{ kind: 'bch', tier: 'apart', reach: 'known' }, 0, 8],
  [{ kind: 'bch', tier: 'plain', reach: 'all' }, 0.1, 3],
  [{ kind: 'bch', tier: 'apart', reach: 'all' }, 0.2, 6],
  [{ kind: 'worn', reach: 'known' }, 0.2, 2],
  [{ kind: 'worn', reach: 'all' }, 0.3, 3],
  [{ kind: 'bch', tier: 'one run', reach: 'known' }, 0.2, 2],
  [{ kind: 'bch', tier: 'one run', reach: 'all' }, 0.4, 1.5],
  [{ kind: 'hamming' }, 0.3, 1],
  [{ kind: 'rs' }, 0.3, 3],
  [{ kind: 'bch', tier: 'odd lengths', reach: 'known' }, 0.5, 1],
  [{ kind: 'bch', tier: 'amid other bytes', reach: 'known' }, 0.7, 1],
  [{ kind: 'bch', tier: 'amid other bytes', reach: 'all' }, 1, 3],
  [{ kind: 'bch', tier: 'odd lengths', reach: 'all' }, 1, 1.5],
  [{ kind: 'bch', tier: 'plain', reach: 'known', mixed: true }, 1.5, 1],
  [{ kind: 'bch', tier: 'anywhere', reach: 'known' }, 2, 0.5],
  [{ kind: 'bch', tier: 'anywhere', reach: 'all' }, 4, 1],
  [{ kind: 'bch', tier: 'plain', reach: 'all', mixed: true }, 4, 0.4],
];

/** Views of less weight get only the methods that start by `PLAINEST_START`. */
const LEAST_WEIGHT_FOR_ALL = 0.26;
const PLAINEST_START = 0.3;

/** How the wear that a view shows changes the odds of the methods that need clean codewords, and of the others. */
const ODDS_BY_WEAR: Record<Wear, { clean: number; worn: number }> = {
  sound: { clean: 1, worn: 1 },
  unknown: { clean: 1, worn: 2 },
  worn: { clean: 0.2, worn: 4 },
};

/** When the first shard on a view of this weight is due. */
export const openingOf = (weight: number, start = 0) => (2 * start + 0.1) / weight;

/** Whether a method is worth its time where the kind of code is `known`, or where nothing is. */
function suits(method: Method, known?: Code['kind']): boolean {
  if (!('reach' in method)) return method.kind === (known ?? method.kind);
  // For the worn method, all polynomials at once take hardly longer than listing its guesses.
  return known
    ? known === 'bch' && method.reach === 'known'
    : method.kind !== 'worn' || method.reach === 'all';
}

export function lanesOf({ weight, wear = 'unknown' }: View, known?: Code['kind']): Lane[] {
  return PLAN.filter(
    ([method, start]) => suits(method, known) && (weight >= LEAST_WEIGHT_FOR_ALL || start <= PLAINEST_START),
  ).map(([method, start, share]) => {
    const odds = weight * ODDS_BY_WEAR[wear][method.kind === 'worn' ? 'worn' : 'clean'];
    return { method, start: openingOf(odds, start), interval: 1 / (share * odds) };
  });
}
