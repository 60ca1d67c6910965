/** The course of a detection: the frames that the dump suggests, a search, and one more for each part that differs. */
import type { Knowledge } from '../../core/detect/blind/views';
import type { Frame } from '../../core/detect/geometry';
import { COMMON_POLYNOMIALS } from '../../core/detect/polynomials';
import { FOREIGN, type Region } from '../../core/detect/regions';
import type { DetectRequest, Detection, GeometryHints } from '../../core/detect/result';
import type { Scored } from '../../core/detect/score';
import { extentOf, type Extent } from '../../core/detect/solution';
import { NAMED_CODES } from '../codes';
import { KNOWN_SCRAMBLERS } from '../scramblers';
import type { Chart } from './conclude';
import type { Outcome } from './outcome';
import { BRIEF_BUDGET, knowing, search } from './search';
import type { Runner } from './steps';

/** In shards, each about a twentieth of a second. Later searches get what the first leaves of `all`. */
const BUDGET = { all: 500, first: 440, later: 300 };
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
    const byPlane = await this.chartPlanes(planes, extent);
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

  /** A layout for each plane, if the dump shows planes and each has one. */
  private async chartPlanes(planes: readonly Frame[], extent: Extent): Promise<Chart | undefined> {
    const outcomes: Outcome[] = [];
    for (const plane of planes) {
      outcomes.push(await this.search([plane], extent));
      if (!outcomes[outcomes.length - 1].ranked.at(0)?.complete) return undefined;
    }
    return outcomes.length > 0 ? { outcomes } : undefined;
  }

  private async chartRegions(main: Outcome): Promise<Chart> {
    const outcomes = [main];
    const [{ frame, used }] = main.ranked;
    const leaders = (): Scored[] => outcomes.map(({ ranked }) => ranked[0]);
    const map = () => {
      this.runner.progress('Looking for blocks with another layout', 0, 1);
      return this.runner.step('regions', {
        frame,
        layouts: leaders().map(({ layout }) => layout),
        known: used,
      });
    };

    let regions = await map();
    const searched = new Set<number>();
    // A lone block amid others is more likely ruined than written in another way.
    const isWorthSearching = (region: Region) =>
      region.owner === FOREIGN &&
      !searched.has(region.firstPage) &&
      (region === regions[0] || region === regions.at(-1) || region.pageCount > frame.geometry.pagesPerBlock);
    while (searched.size < MOST_REGION_SEARCHES) {
      const next = regions.find(isWorthSearching);
      if (!next) break;
      searched.add(next.firstPage);
      const outcome = await this.search([frame], extentOf(next, frame));
      if (outcome.ranked.length === 0) continue;
      outcomes.push(outcome);
      regions = await map();
    }
    return { outcomes, regions };
  }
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
