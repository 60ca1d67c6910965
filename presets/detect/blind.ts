/** Runs the blind search's shards, several at once, until one leads to a layout that covers the page. */
import { Schedule, type Turn } from '../../core/detect/blind/schedule';
import type { ShardResult } from '../../core/detect/blind/search';
import type { Knowledge, SampleFacts } from '../../core/detect/blind/views';
import type { GeometryGuess } from '../../core/detect/result';
import { stretchOf, type Extent, type Solution } from '../../core/detect/solution';
import { bitLength, intersect, storedRanges } from '../../core/layout/ranges';
import type { Runner } from './steps';

export interface Search {
  readonly guesses: readonly GeometryGuess[];
  readonly extent: Extent;
  readonly knowledge: Knowledge;
  /** In shards. Work is counted, not timed, so that the result does not depend on the machine. */
  readonly budget: number;
  /** Tries only the polynomials that are known. */
  readonly brief: boolean;
  readonly stage: string;
  /** Runs once, when the likely layouts have failed. It ends the search if it gives true. */
  readonly lastResort: () => Promise<boolean>;
}

export interface SearchResult {
  readonly guess?: GeometryGuess;
  readonly solutions: readonly Solution[];
  /** Under the first geometry. */
  readonly facts?: SampleFacts;
  readonly spent: number;
}

const MOST_GEOMETRIES = 4;
/** Of the budget, where the dump shows no room for parity, or no pages at all. */
const SHARES = { idleOob: 0.06, unclear: 0.4 };
/** Also of the budget. */
const LAST_RESORT = { start: 0.12, end: 0.2 };
const PLANNED_AHEAD = 10;
/** A format that leaves part of the page unexplained gives the same answer again and again. */
const MOST_ASSEMBLIES = 2;

function checkedBits([best]: readonly Solution[]): number {
  if (!best) return 0;
  const { user, codewords } = best.layout;
  return bitLength(
    intersect(
      user,
      codewords.flatMap(({ message }) => storedRanges(message)),
    ),
  );
}

export async function searchBlindly(runner: Runner, search: Search): Promise<SearchResult> {
  const { knowledge, stage } = search;
  const outlooks = await Promise.all(
    search.guesses.slice(0, MOST_GEOMETRIES).map(async (guess) => {
      const stretch = stretchOf(search.extent, guess);
      return { guess, stretch, ...(await runner.step('look', { guess, stretch, knowledge })) };
    }),
  );
  const [{ guess: first, facts }] = outlooks;
  const budget = Math.ceil(
    search.budget * (facts.idleOob ? SHARES.idleOob : first.clear || search.brief ? 1 : SHARES.unclear),
  );
  // A key that repeats looks like structure, and may pass a multiple of the page off as the page.
  const weightOf = (place: number) =>
    place === 0 ? 1 : (first.clear && facts.plain && !facts.repeats ? 0.08 : 0.6) / place;
  const entries = outlooks.flatMap(({ views, ...outlook }, place) =>
    views.map((view) => ({
      ...outlook,
      view: { ...view, weight: view.weight * weightOf(place) },
      viewId: crypto.randomUUID(),
    })),
  );
  const schedule = new Schedule(
    entries.map(({ view }) => view),
    search.brief,
  );
  const start = ({ lane, number }: Turn) => {
    const { view, viewId } = entries[lane.view];
    return runner.step('search', { view, viewId, knowledge, method: lane.method, number });
  };

  // Shards are planned a fixed way ahead and taken in order, so that the number of threads changes no result.
  const planned: (Turn & { result?: Promise<ShardResult> })[] = [];
  let best: Pick<SearchResult, 'guess' | 'solutions'> = { solutions: [] };
  let spent = 0;
  let resort: Promise<boolean> | undefined;
  for (let assemblies = 0; spent < budget && assemblies < MOST_ASSEMBLIES;) {
    for (let i = planned.length; i < PLANNED_AHEAD; i++) planned.push(...schedule.take());
    const running = runner.threads > 1 ? runner.threads + 1 : 1;
    for (const turn of planned.slice(0, running)) turn.result ??= start(turn);
    const next = planned.shift();
    if (!next?.result) break;
    const result = await next.result;
    const { hit, work } = result;
    schedule.report(next.lane, result);
    spent += work;
    // It runs beside the search, and is waited for only at a fixed point.
    if (spent >= LAST_RESORT.start * budget) (resort ??= search.lastResort()).catch(() => {});
    if (spent >= LAST_RESORT.end * budget && (await resort)) break;
    runner.progress(stage, Math.min(budget - 1, Math.floor(spent)), budget);
    if (!hit) continue;

    const { guess, view, stretch, heldOut } = entries[next.lane.view];
    const solutions = await runner.step('assemble', { guess, view, hit, knowledge, stretch, heldOut });
    if (solutions.at(0)?.complete) {
      best = { guess, solutions };
      break;
    }
    if (checkedBits(solutions) > checkedBits(best.solutions)) best = { guess, solutions };
    assemblies++;
  }
  if (resort || best.solutions.length === 0) await (resort ?? search.lastResort());
  return { ...best, facts, spent };
}
