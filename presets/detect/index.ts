/** The course of a detection: geometry, presets, the blind search, and then the same for blocks that differ. */
import type { Knowledge } from '../../core/detect/blind/views';
import { COMMON_POLYNOMIALS } from '../../core/detect/polynomials';
import { FOREIGN, type Region } from '../../core/detect/regions';
import type { Detection, DetectRequest, GeometryGuess, GeometryHints } from '../../core/detect/result';
import type { Solution, Stretch } from '../../core/detect/solution';
import { isPrimitive } from '../../core/ecc/field';
import type { Layout } from '../../core/layout/model';
import { NAMED_CODES } from '../codes';
import { KNOWN_SCRAMBLERS } from '../scramblers';
import { searchBlindly, type SearchResult } from './blind';
import type { Runner } from './steps';

/** In shards of about a twentieth of a second. Other regions get what the first search leaves. */
const BUDGET = { all: 760, first: 620, region: 300, brief: 30 };
const MOST_REGION_SEARCHES = 3;

class Detector {
  private spent = 0;
  private dumpSize = 0;
  private readonly polynomials = new Set(COMMON_POLYNOMIALS);

  constructor(
    private readonly runner: Runner,
    private readonly request: DetectRequest,
  ) {
    this.learnFrom(request.painted);
  }

  async run(): Promise<Detection> {
    const { runner, request } = this;
    const hints = hintsOf(request);
    runner.progress('Finding the geometry', 0, 1);
    const { guesses, size } = await runner.step('geometries', hints);
    this.dumpSize = size;
    let main: Omit<SearchResult, 'spent'> =
      guesses.length > 0 ? await this.solve(guesses, BUDGET.first) : { solutions: [] };

    const longer =
      main.guess &&
      (await runner.step('header', { guess: main.guess, layout: main.solutions[0].layout, hints }));
    if (longer) {
      // Pages now have other numbers, and so other rows of a key.
      const again = await this.solve([longer], BUDGET.region);
      if (again.guess) main = again;
    }
    const { guess = guesses.at(0), solutions, outlook } = main;
    const { regions, others } =
      guess && solutions.length > 0
        ? await this.findRegions(guess, solutions[0])
        : { regions: [], others: [] };
    runner.progress('Measuring the evidence', 0, 1);
    const tried = { presets: request.presets ?? true, blind: request.blind ?? true };
    return runner.step('conclude', { guess, solutions, others, regions, outlook, tried });
  }

  private get knowledge(): Knowledge {
    const codes = NAMED_CODES.map(({ code }) => code);
    return {
      polynomials: [...this.polynomials],
      codes,
      keys: KNOWN_SCRAMBLERS,
      painted: this.request.painted,
    };
  }

  private learnFrom(layout?: Layout): void {
    if (layout?.code?.kind === 'bch' && isPrimitive(layout.code.poly)) this.polynomials.add(layout.code.poly);
  }

  private async solve(
    guesses: readonly GeometryGuess[],
    budget: number,
    stretch?: Stretch,
  ): Promise<Omit<SearchResult, 'spent'>> {
    const { runner, request } = this;
    runner.progress('Trying the presets', 0, 1);
    const known =
      request.presets === false
        ? { solutions: [], strained: false }
        : await runner.step('presets', { guesses, stretch });
    const best = known.solutions.at(0);
    this.learnFrom(best?.layout);
    if (request.blind === false || (best?.complete && !known.strained)) return known;

    // A preset that nearly fits gives the polynomial away.
    const brief = best?.complete ?? false;
    const blind = await searchBlindly(runner, {
      guesses: brief && 'guess' in known && known.guess ? [known.guess] : guesses,
      dumpSize: this.dumpSize,
      stretch,
      knowledge: this.knowledge,
      budget: Math.ceil(Math.min(brief ? BUDGET.brief : budget, BUDGET.all - this.spent)),
      brief,
      stage: stretch ? 'Searching blocks with another layout' : 'Searching for the code',
    });
    this.spent += blind.spent;
    this.learnFrom(blind.solutions.at(0)?.layout);
    if (!blind.guess) return { ...known, outlook: blind.outlook };
    if (!('guess' in known) || !known.guess) return blind;

    const [preset, found] = await Promise.all(
      [
        { guess: known.guess, layout: known.solutions[0].layout },
        { guess: blind.guess, layout: blind.solutions[0].layout },
      ].map((input) => runner.step('merit', { ...input, stretch })),
    );
    const [winner, loser] = found > 1.02 * preset ? [blind, known] : [known, blind];
    const sameGeometry = JSON.stringify(known.guess) === JSON.stringify(blind.guess);
    return {
      ...blind,
      guess: winner.guess,
      solutions: [...winner.solutions, ...(sameGeometry ? loser.solutions : [])],
    };
  }

  private async findRegions(
    guess: GeometryGuess,
    main: Solution,
  ): Promise<{ regions: Region[]; others: Solution[] }> {
    const others: Solution[] = [];
    const searched = new Set<number>();
    const map = () => {
      this.runner.progress('Looking for blocks with another layout', 0, 1);
      return this.runner.step('regions', {
        guess,
        layouts: [main, ...others].map(({ layout }) => layout),
        known: main.used,
      });
    };
    let regions = await map();
    while (searched.size < MOST_REGION_SEARCHES) {
      const foreign = regions.filter(({ owner, firstPage }) => owner === FOREIGN && !searched.has(firstPage));
      // A lone block amid others is more likely ruined than written in another way.
      const next = foreign.find(
        (region) =>
          region === regions[0] ||
          region === regions.at(-1) ||
          region.pageCount > guess.geometry.pagesPerBlock,
      );
      if (!next) break;
      searched.add(next.firstPage);
      const { solutions } = await this.solve([guess], BUDGET.region, {
        firstPage: next.firstPage,
        pageCount: next.pageCount,
      });
      if (solutions.length === 0) continue;
      others.push(solutions[0]);
      regions = await map();
    }
    return { regions, others };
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
