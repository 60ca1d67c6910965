/** Shares the search out among views and methods: the likely first, and none left out for long. */
import type { Method, ShardResult } from './search';
import type { View } from './views';

/** One method on one view. */
interface Lane {
  readonly view: number;
  readonly method: Method;
  /** The number of its next shard. */
  next: number;
  /** When that is due. */
  due: number;
  readonly interval: number;
  /** How often it has gone through all polynomials. */
  rounds: number;
}

export interface Turn {
  readonly lane: Lane;
  readonly number: number;
}

/** Each method, when it starts, and its share of the time from then on. */
const PLAN: readonly (readonly [Method, number, number])[] = [
  [{ kind: 'bch', tier: 'painted', reach: 'all' }, 0, 8],
  [{ kind: 'bch', tier: 'plain', reach: 'known' }, 0, 8],
  [{ kind: 'bch', tier: 'apart', reach: 'known' }, 0, 8],
  [{ kind: 'bch', tier: 'plain', reach: 'all' }, 0.1, 3],
  [{ kind: 'bch', tier: 'apart', reach: 'all' }, 0.2, 6],
  [{ kind: 'hamming' }, 0.3, 1],
  [{ kind: 'rs' }, 0.3, 2],
  [{ kind: 'bch', tier: 'odd lengths', reach: 'known' }, 0.5, 1],
  [{ kind: 'bch', tier: 'amid other bytes', reach: 'known' }, 0.7, 1],
  [{ kind: 'bch', tier: 'amid other bytes', reach: 'all' }, 1, 3],
  [{ kind: 'bch', tier: 'odd lengths', reach: 'all' }, 1, 1.5],
  [{ kind: 'bch', tier: 'plain', reach: 'known', mixed: true }, 1.5, 1],
  [{ kind: 'bch', tier: 'anywhere', reach: 'known' }, 2, 0.5],
  [{ kind: 'bch', tier: 'anywhere', reach: 'all' }, 4, 1],
  [{ kind: 'bch', tier: 'plain', reach: 'all', mixed: true }, 4, 0.4],
];

/** Views of little weight get no more than the plainest methods. */
const LEAST_WEIGHT_FOR_ALL = 0.26;

/** Each round without a hit leaves fewer codes that a method could still find, and only the weakest. */
const FADING = 0.4;

export class Schedule {
  private lanes: Lane[];

  /** A `brief` search tries only the polynomials that are known. */
  constructor(views: readonly View[], brief: boolean) {
    this.lanes = views.flatMap(({ weight }, view) =>
      PLAN.filter(([, start]) => weight >= LEAST_WEIGHT_FOR_ALL || start <= 0.3)
        .filter(([method]) => !brief || method.kind !== 'bch' || method.reach === 'known')
        .map(([method, start, share]) => ({
          view,
          method,
          next: 0,
          rounds: 0,
          due: (2 * start + 0.1) / weight,
          interval: 1 / (share * weight),
        })),
    );
  }

  /** The shard that is due, unless none is left. */
  take(): Turn[] {
    if (this.lanes.length === 0) return [];
    const lane = this.lanes.reduce((a, b) => (b.due < a.due ? b : a));
    lane.due += lane.interval * Math.exp(FADING * lane.rounds);
    return [{ lane, number: lane.next++ }];
  }

  report(lane: Lane, { rounds = 0, work, exhausted }: ShardResult): void {
    // Taking the turn counted as one shard's work.
    lane.due += lane.interval * Math.max(0, work - 1);
    lane.rounds = rounds;
    if (exhausted) this.lanes = this.lanes.filter((other) => other !== lane);
  }
}
