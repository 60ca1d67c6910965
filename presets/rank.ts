/** Sorts the presets, parameters included, by how well they decode a sample of a dump. */
import { samplePages, type Evidence } from '../core/detect/evidence';
import { pagesOf } from '../core/detect/geometry';
import { extentToSearch, readWindows } from '../core/detect/sample/windows';
import { areRivals, explainsPage, merit, type PresetParameters } from '../core/detect/rank';
import type { GeometryGuess, GeometryHints } from '../core/detect/result';
import { stretchOf, type Extent } from '../core/detect/solution';
import { rawPageSize } from '../core/layout/layout';
import type { Layout } from '../core/layout/model';
import type { ByteSource } from '../core/source';
import type { Standing } from './controller';
import { geometriesOf } from './geometries';
import { tryPresets, type Effort, type PresetTrial } from './trials';
import { compareWitnesses, withWitnesses, type Witnessed } from './witnesses';

export interface RankedPreset {
  readonly name: string;
  /** Those that decode best. Empty for a device. */
  readonly parameters: PresetParameters;
  readonly standing: Standing;
  /** With the fitted code, where the preset knows only the positions. */
  readonly layout: Layout;
  readonly evidence: Evidence;
  /** It accounts for every byte that varies in the sampled pages, so a blind search can add nothing. */
  readonly complete: boolean;
  /** Settings that fit the sample as well, but would export other bytes. */
  readonly rivals: readonly Pick<RankedPreset, 'name' | 'parameters'>[];
}

export interface Ranking {
  /** The geometry under which presets decode, or else the likeliest. Absent if there is none. */
  readonly guess?: GeometryGuess;
  /** How many written pages were tried. */
  readonly pages: number;
  /** Each preset that decodes something, best first. */
  readonly presets: readonly RankedPreset[];
}

const SAMPLE_PAGES = 32;
const MOST_GEOMETRIES = 3;

function bestOfEach(trials: readonly (PresetTrial & Witnessed)[]): RankedPreset[] {
  return trials
    .filter((trial, place) => trials.findIndex(({ name }) => name === trial.name) === place)
    .map((trial) => {
      const { name, parameters, standing, layout, evidence } = trial;
      const rivals = trials
        .filter((other) => areRivals(trial, other) && compareWitnesses(trial, other) === 0)
        .map((rival) => ({ name: rival.name, parameters: rival.parameters }));
      return { name, parameters, standing, layout, evidence, complete: explainsPage(trial), rivals };
    });
}

interface Round {
  readonly ranking: Ranking;
  readonly best?: PresetTrial;
}

/** Returns a function that gives the ranking by known codes, and on its second call also by fitted ones. */
function roundsUnder(source: ByteSource, guess: GeometryGuess, extent: Extent, effort: Effort): () => Round {
  const paged = pagesOf(source, guess);
  const pages = samplePages(paged, rawPageSize(guess.geometry), {
    count: SAMPLE_PAGES,
    ...stretchOf(extent, guess),
  });
  const rounds = tryPresets(guess.geometry, pages, effort);
  return () => {
    const trials = withWitnesses(rounds.next().value ?? [], paged, pages);
    return { ranking: { guess, pages: pages.length, presets: bestOfEach(trials) }, best: trials.at(0) };
  };
}

/**
 * If the best geometry is clear, the others are mostly its half and its double, and get little effort. The
 * double gets more: a 4096-byte page of eight equal sectors also looks like two pages of 2048 bytes.
 */
function effortFor(guess: GeometryGuess, first: GeometryGuess, effort: Effort): Effort {
  if (guess === first || !guess.clear) return effort;
  const isDouble = rawPageSize(guess.geometry) === 2 * rawPageSize(first.geometry);
  return effort === 'thorough' && isDouble ? 'quick' : 'glance';
}

/** Known codes come first under each geometry. Fitting unknown ones is costly, and stops where it finds nothing. */
function* everyRound(
  source: ByteSource,
  guesses: readonly GeometryGuess[],
  extent: Extent,
  effort: Effort,
): Generator<Round> {
  const started: (() => Round)[] = [];
  for (const guess of guesses.filter(({ clear }) => clear || !guesses[0].clear).slice(0, MOST_GEOMETRIES)) {
    started.push(roundsUnder(source, guess, extent, effortFor(guess, guesses[0], effort)));
    yield started[started.length - 1]();
  }
  for (const [place, next] of started.entries()) {
    const round = next();
    yield round;
    if (place === 0 && !round.best) return;
  }
}

/**
 * A page of equal sectors also decodes at half its size, but then the bad-block marker is not where it is
 * swapped to.
 */
const swapsWrongly = ({ layout, markerFit }: PresetTrial) => layout.swaps.length > 0 && markerFit < 0;

/** Takes the first geometry under which a preset explains the page, or else the one that does best. */
export function rankUnder(
  source: ByteSource,
  guesses: readonly GeometryGuess[],
  extent: Extent,
  effort: Effort,
): Ranking {
  let kept: { ranking: Ranking; merit: number } = { ranking: { pages: 0, presets: [] }, merit: -1 };
  for (const { ranking, best } of everyRound(source, guesses, extent, effort)) {
    if (best && explainsPage(best) && !swapsWrongly(best)) return ranking;
    const reached = best ? merit(best) : 0;
    if (reached > kept.merit) kept = { ranking, merit: reached };
  }
  return kept.ranking;
}

export function rankPresets(source: ByteSource, hints: GeometryHints = {}): Ranking {
  const windows = readWindows(source);
  return rankUnder(source, geometriesOf(source, hints, windows), extentToSearch(source, windows), 'thorough');
}
