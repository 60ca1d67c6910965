/** The course of a detection: the frames that the dump suggests, a search, and one more for each part that differs. */
import type { Knowledge } from '../../core/detect/blind/views';
import type { Frame } from '../../core/detect/geometry';
import { COMMON_POLYNOMIALS } from '../../core/detect/polynomials';
import { mayHaveOwnLayout, type Region } from '../../core/detect/regions';
import type { DetectRequest, Detection, GeometryHints } from '../../core/detect/result';
import type { Layout } from '../../core/layout/model';
import type { Scored } from '../../core/detect/score';
import { extentOf, type Extent } from '../../core/detect/solution';
import { NAMED_CODES } from '../codes';
import { KNOWN_SCRAMBLERS } from '../scramblers';
import type { Chart } from './conclude';
import type { Outcome } from './outcome';
import { BRIEF_BUDGET, knowing, search } from './search';
import type { Runner } from './steps';

/** In shards, each about a thirtieth of a second. Later searches get what the first leaves of `all`. */
const BUDGET = { all: 1100, first: 900, later: 300 };
const MOST_REGION_SEARCHES = 3;

class Detector {
  private spent = 0;
  private knowledge: Knowledge;

  constructor(
    private readonly runner: Runner,
    private readonly request: DetectRequest,
  ) {
    const { painted } = request;
    const codes = NAMED_CODES.map(({ code }) => code);
    this.knowledge = knowing(
      { polynomials: COMMON_POLYNOMIALS, codes, keys: KNOWN_SCRAMBLERS, painted },
      painted,
    );
  }

  async run(): Promise<Detection> {
    const { runner, request } = this;
    const hints = hintsOf(request);
    const triedPresets = request.presets ?? true;
    runner.progress('Finding the geometry', 0, 1);
    const { frames, planes, extent } = await runner.step('survey', hints);
    if (frames.length === 0) return runner.step('explain', { triedPresets });

    runner.progress('Trying the presets', 0, 1);
    const byPlane = await this.chartPlanes(planes, extent, hints);
    if (byPlane) return runner.step('conclude', { ...byPlane, extent, triedPresets });

    const main = await this.search(frames, extent, hints);
    if (main.ranked.length === 0)
      return runner.step('explain', { frame: frames[0], facts: main.facts, triedPresets });
    const chart = await this.chartRegions(main);
    runner.progress('Measuring the evidence', 0, 1);
    return runner.step('conclude', { ...chart, extent, triedPresets });
  }

  private async search(frames: readonly Frame[], extent: Extent, hints?: GeometryHints): Promise<Outcome> {
    const isFirst = this.spent === 0;
    const budget = Math.max(
      BRIEF_BUDGET,
      Math.min(BUDGET[isFirst ? 'first' : 'later'], BUDGET.all - this.spent),
    );
    const stage = hints ? 'Searching for the code' : 'Searching blocks with another layout';
    const scope = { frames, extent, hints, budget, stage, knowledge: this.knowledge };
    const outcome = await search(this.runner, scope, this.request);
    this.spent += outcome.spent;
    this.knowledge = knowing(this.knowledge, outcome.ranked.at(0)?.layout);
    return outcome;
  }

  /** A layout for each plane, if they share a code and step over other columns. The first settles the frame. */
  private async chartPlanes(
    planes: readonly Frame[],
    extent: Extent,
    hints: GeometryHints,
  ): Promise<Chart | undefined> {
    const outcomes: Outcome[] = [];
    for (const { plane, ...guess } of planes) {
      const first = outcomes.at(0)?.ranked[0];
      const outcome = await this.search(
        [{ ...(first?.frame ?? guess), plane }],
        extent,
        first ? undefined : { ...hints, pagesPerBlock: guess.geometry.pagesPerBlock },
      );
      const leader = outcome.ranked.at(0);
      if (!leader?.complete || (first && !haveLikeCodewords(first.layout, leader.layout))) return undefined;
      outcomes.push(outcome);
    }
    const users = new Set(outcomes.map(({ ranked }) => JSON.stringify(ranked[0].layout.user)));
    return users.size > 1 ? { outcomes } : undefined;
  }

  private mapRegions(outcomes: readonly Outcome[], { frame, used }: Scored): Promise<Region[]> {
    this.runner.progress('Looking for blocks with another layout', 0, 1);
    return this.runner.step('regions', {
      frame,
      layouts: outcomes.map(({ ranked }) => ranked[0].layout),
      known: used,
    });
  }

  private async chartRegions(main: Outcome): Promise<Chart> {
    const [leader] = main.ranked;
    const { frame } = leader;
    let outcomes = [main];
    let regions = await this.mapRegions(outcomes, leader);
    const searched = new Set<number>();
    const isWorthSearching = (region: Region) =>
      !searched.has(region.firstPage) && mayHaveOwnLayout(region, regions, frame.geometry.pagesPerBlock);
    while (searched.size < MOST_REGION_SEARCHES) {
      const next = regions.find(isWorthSearching);
      if (!next) break;
      searched.add(next.firstPage);
      const outcome = await this.search([frame], extentOf(next, frame));
      if (outcome.ranked.length === 0) continue;
      // Its pages may only use spare bytes that the others leave constant. Its layout is then that of them all.
      const owners = await this.mapRegions([outcome, ...outcomes], leader);
      outcomes = owners.some(({ owner }) => owner > 0) ? [...outcomes, outcome] : [outcome];
      regions = await this.mapRegions(outcomes, leader);
    }
    return { outcomes, regions };
  }
}

function haveLikeCodewords(a: Layout, b: Layout): boolean {
  const [first, second] = [a, b].map(({ code, codewords }) => JSON.stringify([code, codewords.length]));
  return first === second;
}

/** A painting's sizes count as given, but its block size is as a rule only the default. */
function hintsOf({ pageSize, oobSize, pagesPerBlock, painted }: DetectRequest): GeometryHints {
  return {
    pageSize: pageSize ?? painted?.geometry.pageSize,
    oobSize: oobSize ?? painted?.geometry.oobSize,
    pagesPerBlock,
  };
}

export function detectLayout(runner: Runner, request: DetectRequest): Promise<Detection> {
  return new Detector(runner, request).run();
}
