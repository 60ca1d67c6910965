/** The course of a detection: geometry, presets, the blind search, and then the same for blocks that differ. */
import { canScan } from '../../core/detect/blind/bch/scan';
import type { Knowledge } from '../../core/detect/blind/views';
import { COMMON_POLYNOMIALS } from '../../core/detect/polynomials';
import { FOREIGN, type Region } from '../../core/detect/regions';
import type { Detection, DetectRequest, GeometryGuess, GeometryHints } from '../../core/detect/result';
import { extentOf, stretchOf, type Extent, type Solution } from '../../core/detect/solution';
import { describeCode } from '../../core/codes/codes';
import { rawPageSize } from '../../core/layout/layout';
import type { Layout } from '../../core/layout/model';
import { NAMED_CODES } from '../codes';
import { KNOWN_SCRAMBLERS } from '../scramblers';
import { searchBlindly, type SearchResult } from './blind';
import type { PresetFindings } from './presets';
import type { Runner } from './steps';

/** Has a geometry if it has solutions. */
type Solved = Omit<SearchResult, 'spent'>;

/** In shards. Other regions get what the first search leaves of `all`. */
const BUDGET = { all: 460, first: 400, region: 300, brief: 20 };
const MOST_REGION_SEARCHES = 3;
/** Below this merit, the next geometries get a brief search with the polynomial that was found. */
const CONVINCING_MERIT = 0.45;
const OTHER_GEOMETRIES = 2;
/** A preset knows more than a search can find, so it gives way only to a layout that decodes more. */
const PRESET_BONUS = 1.02;

class Detector {
  private spent = 0;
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
    const { guesses, extent } = await runner.step('geometries', hints);
    let main: Solved = guesses.length > 0 ? await this.solve(guesses, extent, 'first') : { solutions: [] };

    // A layout can show that the page is smaller or the header longer. Pages then have other numbers and key rows.
    for (const step of ['smallerPage', 'header'] as const) {
      const better =
        main.guess &&
        (await runner.step(step, { guess: main.guess, layout: main.solutions[0].layout, hints }));
      const again = better && (await this.solve([better], extent, 'first'));
      if (again?.guess) main = again;
    }
    const { guess = guesses.at(0), solutions, facts } = main;
    const { regions, others } = main.guess
      ? await this.findRegions(main.guess, solutions[0])
      : { regions: [], others: [] };
    runner.progress('Measuring the evidence', 0, 1);
    const triedPresets = request.presets ?? true;
    return runner.step('conclude', { guess, solutions, others, regions, extent, facts, triedPresets });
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
    if (layout?.code?.kind === 'bch' && canScan(layout.code.poly)) this.polynomials.add(layout.code.poly);
  }

  private async solve(
    guesses: readonly GeometryGuess[],
    extent: Extent,
    part: 'first' | 'region',
  ): Promise<Solved> {
    const { runner, request } = this;
    let known: PresetFindings = { solutions: [], strained: false };
    if (request.presets !== false) {
      runner.progress('Trying the presets', 0, 1);
      known = await runner.step('presets', {
        guesses,
        extent,
        effort: request.blind === false ? 'thorough' : 'quick',
      });
    }
    const best = known.solutions.at(0);
    this.learnFrom(best?.layout);
    if (request.blind === false || (best?.complete && !known.strained)) return known;

    // A preset that nearly fits gives the polynomial away.
    const brief = best?.complete ?? false;
    const search = {
      guesses: brief && known.guess ? [known.guess] : guesses,
      extent,
      knowledge: this.knowledge,
      budget: Math.max(BUDGET.brief, Math.min(BUDGET[brief ? 'brief' : part], BUDGET.all - this.spent)),
      brief,
      stage: part === 'first' ? 'Searching for the code' : 'Searching blocks with another layout',
    };
    // On a worn chip no codeword is clean, and only a preset's positions can give the code away.
    const lastResort = async () => {
      if (request.presets === false || brief || part === 'region') return false;
      known = await runner.step('presets', { guesses, extent, effort: 'thorough' });
      return known.solutions.at(0)?.complete ?? false;
    };
    let blind = await searchBlindly(runner, { ...search, lastResort });
    this.spent += blind.spent;
    this.learnFrom(blind.solutions.at(0)?.layout);
    if (!blind.guess) return { ...known, facts: blind.facts };

    const meritOf = (guess: GeometryGuess, [{ layout }]: readonly Solution[]) =>
      runner.step('merit', { guess, layout, stretch: stretchOf(extent, guess) });
    const reached = await meritOf(blind.guess, blind.solutions);
    // Several pages that are each explained do no better as one.
    const size = blind.solutions[0].complete ? rawPageSize(blind.guess.geometry) : Infinity;
    const isMultiple = ({ geometry }: GeometryGuess) =>
      rawPageSize(geometry) > size && rawPageSize(geometry) % size === 0;
    const untried = search.guesses
      .filter((guess) => guess !== blind.guess && !isMultiple(guess))
      .slice(0, OTHER_GEOMETRIES);
    // Codewords in a row also decode under a wrong page size, if not in every page.
    for (const guess of reached < CONVINCING_MERIT || !blind.solutions[0].complete ? untried : []) {
      const retry = {
        guesses: [guess],
        knowledge: this.knowledge,
        budget: BUDGET.brief,
        brief: true,
        lastResort: async () => false,
      };
      const other = await searchBlindly(runner, { ...search, ...retry });
      // Another code is that of another region, and says nothing on the page size.
      if (!other.guess || codeName(other.solutions) !== codeName(blind.solutions)) continue;
      if (blind.solutions[0].complete && !other.solutions[0].complete) continue;
      if ((await meritOf(guess, other.solutions)) < 1.3 * reached) continue;
      blind = other;
      break;
    }
    if (!known.guess || !blind.guess) return blind;

    const isBetter =
      (await meritOf(blind.guess, blind.solutions)) >
      PRESET_BONUS * (await meritOf(known.guess, known.solutions));
    const [winner, loser] = isBetter ? [blind, known] : [known, blind];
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
      const { solutions } = await this.solve([guess], extentOf(next, guess), 'region');
      if (solutions.length === 0) continue;
      others.push(solutions[0]);
      regions = await map();
    }
    return { regions, others };
  }
}

function codeName([{ layout }]: readonly Solution[]): string | undefined {
  return layout.code && describeCode(layout.code);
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
