/** The leads of a blind search: a look at each frame, shards on each of its views, and the assembly of each hit. */
import { lanesOf, openingOf, type Lane } from '../../core/detect/blind/plan';
import type { Hit } from '../../core/detect/blind/search';
import type { Knowledge, SampleFacts, View } from '../../core/detect/blind/views';
import type { Frame } from '../../core/detect/geometry';
import type { Hypothesis } from '../../core/detect/hypothesis';
import { AT_ONCE, type Queue } from '../../core/detect/queue';
import type { HoldOut } from '../../core/detect/score/hold-out';
import type { Extent } from '../../core/detect/solution';
import type { Code } from '../../core/layout/model';
import type { Runner } from './steps';

export interface Ground {
  readonly runner: Runner;
  readonly queue: Queue;
  readonly extent: Extent;
  readonly holdOut: HoldOut;
  readonly stage: string;
}

export interface Quarry {
  /** The likeliest first. */
  readonly frames: readonly Frame[];
  /** Frames that nothing speaks for. */
  readonly longShots?: readonly Frame[];
  readonly knowledge: Knowledge;
  /** In shards. Work is counted, not timed, so that the result does not depend on the machine. */
  readonly budget: number;
  /** Of a code that has been found. Only its kind is sought, and of BCH only the polynomials in `knowledge`. */
  readonly known?: Code['kind'];
}

/**
 * The odds of a further frame. Unless signatures speak for it, or the first shows no parity in its OOB, its rank
 * divides them. They are less where the first is beyond doubt.
 */
const FRAME_ODDS = { signed: 0.7, besideBare: 0.25, besideClear: 0.06, otherwise: 0.3, longShot: 0.1 };
/** Of the budget, where the pages show no room for parity, and where the dump shows no pages. */
const BUDGET_SHARES = { noParity: 0.06, unclear: 0.3 };
/** Each round through all polynomials leaves a method fewer codes to find, and only the weakest. */
const FADING = 0.4;
/** A format that leaves part of the page unexplained gives the same answer again and again. */
const MOST_ASSEMBLIES = 2;

export class Hunt {
  spent = 0;
  /** Under the first frame. */
  facts?: SampleFacts;
  private budget: number;
  private assemblies = 0;

  constructor(
    private readonly ground: Ground,
    private readonly quarry: Quarry,
    private readonly propose: (hypotheses: readonly Hypothesis[]) => void,
  ) {
    const { frames, longShots = [] } = quarry;
    const [first, ...others] = frames;
    this.budget = quarry.budget;
    this.look(first, 1, (facts) => {
      this.facts = facts;
      const share = facts.lacksParity ? BUDGET_SHARES.noParity : first.clear ? 1 : BUDGET_SHARES.unclear;
      this.budget *= quarry.known ? 1 : share;
      // A key that repeats looks like structure, and may pass a multiple of the page off as the page.
      const odds =
        first.clear && facts.plain && !facts.repeats ? FRAME_ODDS.besideClear : FRAME_ODDS.otherwise;
      const oddsOf = ({ swap }: Frame, rank: number) =>
        swap ? FRAME_ODDS.signed : facts.lacksParity ? FRAME_ODDS.besideBare : odds / (rank + 1);
      others.forEach((frame, i) => this.look(frame, oddsOf(frame, i)));
      for (const frame of longShots) this.look(frame, FRAME_ODDS.longShot);
    });
  }

  readonly isOpen = () => this.spent < this.budget && this.assemblies < MOST_ASSEMBLIES;

  close(): void {
    this.budget = 0;
  }

  private look(frame: Frame, odds: number, then?: (facts: SampleFacts) => void): void {
    const { runner, queue, extent, holdOut } = this.ground;
    const { knowledge, known } = this.quarry;
    queue.add({
      due: openingOf(odds),
      isLive: this.isOpen,
      run: () => runner.step('look', { frame, extent, holdOut, knowledge }),
      use: ({ views, facts }) => {
        then?.(facts);
        for (const own of views) {
          const view = { ...own, weight: own.weight * odds };
          const viewId = crypto.randomUUID();
          for (const lane of lanesOf(view, known)) this.follow({ frame, view, viewId }, lane, lane.start, 0);
        }
      },
    });
  }

  private follow(
    place: { frame: Frame; view: View; viewId: string },
    lane: Lane,
    due: number,
    number: number,
  ): void {
    const { runner, queue, stage } = this.ground;
    const { frame, view, viewId } = place;
    const shard = { view, viewId, knowledge: this.quarry.knowledge, method: lane.method, number };
    queue.add({
      due,
      isLive: this.isOpen,
      run: () => runner.step('search', shard),
      use: ({ hit, work, rounds = 0, exhausted }) => {
        if (hit) this.assemble(frame, view, hit);
        this.spent += work;
        const total = Math.ceil(this.budget);
        runner.progress(stage, Math.min(total - 1, Math.floor(this.spent)), total);
        const wait = lane.interval * (Math.exp(FADING * rounds) + Math.max(0, work - 1));
        if (!exhausted) this.follow(place, lane, due + wait, number + 1);
      },
    });
  }

  private assemble(frame: Frame, view: View, hit: Hit): void {
    const { runner, queue, extent, holdOut } = this.ground;
    queue.add({
      due: AT_ONCE,
      run: () =>
        runner.step('assemble', { frame, view, hit, extent, holdOut, knowledge: this.quarry.knowledge }),
      use: (hypotheses) => {
        this.assemblies++;
        if (hypotheses.at(0)?.complete) this.close();
        this.propose(hypotheses);
      },
    });
  }
}
