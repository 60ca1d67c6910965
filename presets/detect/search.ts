/**
 * One best-first search for the layout of one region. Proposers put hypotheses into it: the presets, the blind hunts,
 * and refinements of whichever hypothesis leads. One score ranks them all, and the search ends when no lead is left.
 */
import { canScan } from '../../core/detect/blind/bch/scan';
import type { Knowledge } from '../../core/detect/blind/views';
import { frameKey, type Frame } from '../../core/detect/geometry';
import type { Hypothesis } from '../../core/detect/hypothesis';
import { AT_ONCE, Queue } from '../../core/detect/queue';
import { CONVINCING_SHARE } from '../../core/detect/refine';
import type { DetectRequest, GeometryHints } from '../../core/detect/result';
import type { Scored } from '../../core/detect/score';
import { DECISIVE_BITS } from '../../core/detect/score/description';
import type { Extent } from '../../core/detect/solution';
import type { Layout } from '../../core/layout/model';
import type { Effort } from '../trials';
import { Hunt, type Ground, type Quarry } from './hunt';
import type { Outcome } from './outcome';
import type { Runner } from './steps';

export interface Scope {
  /** The likeliest first. */
  readonly frames: readonly Frame[];
  readonly extent: Extent;
  readonly knowledge: Knowledge;
  /** In shards. */
  readonly budget: number;
  readonly stage: string;
  /** Absent where the frame is settled, as for a chip's further regions. */
  readonly hints?: GeometryHints;
}

/** In shards, for a hunt that already has the polynomial: on a mere suspicion, and under a frame that the leader suggests. */
export const BRIEF_BUDGET = 20;
const FRAME_BUDGET = 100;
const MOST_FRAMES = 6;
/** Below this share of decoding codewords, a preset may be a near miss that only gives the polynomial away. */
const UNSTRAINED_SHARE = 0.97;
/** When the slower rounds of presets fall due. They take as long as 20 and 60 shards, and seldom find anything. */
const PRESETS_DUE = { swapped: 6, thorough: 12 };

export function knowing(knowledge: Knowledge, layout?: Layout): Knowledge {
  const code = layout?.code;
  if (code?.kind !== 'bch' || !canScan(code.poly)) return knowledge;
  return { ...knowledge, polynomials: [...new Set([...knowledge.polynomials, code.poly])] };
}

const codeKey = ({ layout: { code } }: Hypothesis) =>
  JSON.stringify([code?.kind, code && 'poly' in code && code.poly]);

const codewordsKey = ({ frame, layout }: Hypothesis) => frameKey(frame) + JSON.stringify(layout.codewords);

class Search {
  ranked: Scored[] = [];
  readonly hunts: Hunt[] = [];
  private readonly proposed = new Set<string>();
  /** The frames that have had a hunt with a polynomial that was found. */
  private readonly revisited = new Set<string>();

  constructor(
    private readonly ground: Ground,
    private readonly scope: Scope,
    private readonly request: DetectRequest,
  ) {
    const effort = request.blind === false ? 'thorough' : 'quick';
    this.tryPresets(scope.frames, effort, AT_ONCE, () => this.isSolved() || this.widen());
  }

  private readonly isSolved = () => this.ranked.at(0)?.complete ?? false;

  /** What follows where no preset explains the pages as they are. */
  private widen(): void {
    const { frames, hints, budget } = this.scope;
    const { runner, queue } = this.ground;
    queue.add({
      due: AT_ONCE,
      run: async () => (hints ? runner.step('swaps', frames[0]) : []),
      use: (swaps) => {
        const framesOf = (signed: boolean) =>
          swaps.flatMap(({ frame, isSigned }) => (isSigned === signed ? [frame] : []));
        const [signed, longShots] = [framesOf(true), framesOf(false)];
        for (const frame of signed) this.tryPresets([frame], 'quick', AT_ONCE);
        const all = [...frames.slice(0, MOST_FRAMES), ...signed];
        const hunt = this.hunt({ frames: all, longShots, budget });
        const isLive = () => !this.isSolved() && (hunt?.isOpen() ?? true);
        for (const frame of longShots)
          this.tryPresets([frame], 'glance', PRESETS_DUE.swapped, undefined, isLive);
        // A weak code on a worn chip gives itself away only at a preset's positions.
        if (hunt && hints) this.tryPresets(frames, 'thorough', PRESETS_DUE.thorough, undefined, isLive);
      },
    });
  }

  private tryPresets(
    frames: readonly Frame[],
    effort: Effort,
    due: number,
    then?: () => void,
    isLive?: () => boolean,
  ) {
    const { runner, queue, extent } = this.ground;
    queue.add({
      due,
      isLive,
      run: async () =>
        this.request.presets === false ? [] : runner.step('presets', { frames, extent, effort }),
      use: (hypotheses) => this.propose(hypotheses, then),
    });
  }

  private hunt(quarry: Omit<Quarry, 'knowledge'>, accepts = (_: Hypothesis) => true): Hunt | undefined {
    if (this.request.blind === false) return undefined;
    const knowledge = this.ranked.reduce((known, { layout }) => knowing(known, layout), this.scope.knowledge);
    const hunt = new Hunt(this.ground, { ...quarry, knowledge }, (found) =>
      this.propose(found.filter(accepts)),
    );
    this.hunts.push(hunt);
    return hunt;
  }

  private propose(hypotheses: readonly Hypothesis[], then?: () => void): void {
    const { runner, queue, holdOut } = this.ground;
    const isNew = ({ frame, layout }: Hypothesis) =>
      this.proposed.size < this.proposed.add(frameKey(frame) + JSON.stringify(layout, withoutKeyBytes)).size;
    const fresh = hypotheses.filter(isNew);
    queue.add({
      due: AT_ONCE,
      run: async () => (fresh.length > 0 ? runner.step('score', { hypotheses: fresh, holdOut }) : []),
      use: (scored) => {
        const [before] = this.ranked;
        this.ranked = [...this.ranked, ...scored].sort((a, b) => b.bits.total - a.bits.total);
        if (this.ranked[0] !== before) this.refine(this.ranked[0], before);
        then?.();
      },
    });
  }

  private refine(leader: Scored, before?: Scored): void {
    const { runner, queue, extent, holdOut } = this.ground;
    const { hints, frames, budget } = this.scope;
    const widest = this.hunts.at(0);
    const rivals = this.ranked
      .filter(({ title, frame }) => title === leader.title && frameKey(frame) === frameKey(leader.frame))
      .slice(1);
    if (leader.complete && !leader.preset) widest?.close();
    // Another reading of the same codewords leaves the hunts open that those have suggested.
    const isNewCode = !before || codewordsKey(before) !== codewordsKey(leader);
    if (isNewCode && leader.complete && leader.share >= CONVINCING_SHARE)
      for (const hunt of this.hunts) hunt.close();
    queue.add({
      due: AT_ONCE,
      run: () => runner.step('refine', { leader, rivals, holdOut, extent, hints }),
      use: (refinements) => {
        this.propose(refinements.hypotheses);
        for (const frame of refinements.frames) this.revisit(frame, leader, Math.min(budget, FRAME_BUDGET));
        if (leader.preset && leader.complete && leader.share < UNSTRAINED_SHARE)
          this.revisit(leader.frame, leader, BRIEF_BUDGET);
        // Codewords in a row also decode under a wrong page size, if not in every page.
        const isUnconvincing =
          leader.share < CONVINCING_SHARE ||
          leader.orderBits < -DECISIVE_BITS ||
          leader.stillScrambled ||
          (!leader.complete && !leader.preset);
        const others = frames.filter((frame) => frameKey(frame) !== frameKey(leader.frame));
        for (const frame of isUnconvincing ? others.slice(0, 2) : [])
          this.revisit(frame, leader, BRIEF_BUDGET);
      },
    });
  }

  /** Seeks the leader's code under a frame. Another code would be another region's, and says nothing on the frame. */
  private revisit(frame: Frame, leader: Scored, budget: number): void {
    if (this.revisited.size === this.revisited.add(frameKey(frame)).size) return;
    const isOwn = frameKey(frame) === frameKey(leader.frame);
    if (!isOwn) this.tryPresets([frame], 'glance', AT_ONCE);
    this.hunt(
      { frames: [frame], budget, known: leader.layout.code?.kind },
      (found) => isOwn || codeKey(found) === codeKey(leader),
    );
  }
}

const withoutKeyBytes = (_: string, value: unknown) => (value instanceof Uint8Array ? value.length : value);

export async function search(runner: Runner, scope: Scope, request: DetectRequest): Promise<Outcome> {
  const { frames, extent, stage } = scope;
  const holdOut = await runner.step('holdOut', { frame: frames[0], extent });
  const queue = new Queue(runner.threads);
  const running = new Search({ runner, queue, extent, holdOut, stage }, scope, request);
  await queue.drain();
  const spent = running.hunts.reduce((sum, hunt) => sum + hunt.spent, 0);
  return { ranked: running.ranked, holdOut, facts: running.hunts.at(0)?.facts, spent };
}
