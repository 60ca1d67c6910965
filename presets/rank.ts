/** Sorts the presets, parameters included, by how well they decode a sample of a dump. */
import { samplePages, type Evidence } from '../core/detect/evidence';
import { findGeometries, pagesOf } from '../core/detect/geometry';
import { extentToSearch, readWindows } from '../core/detect/geometry/windows';
import { areRivals, explainsPage, merit, type PresetParameters } from '../core/detect/rank';
import type { GeometryGuess, GeometryHints } from '../core/detect/result';
import { stretchOf, type Extent } from '../core/detect/solution';
import { rawPageSize } from '../core/layout/layout';
import type { Layout } from '../core/layout/model';
import type { ByteSource } from '../core/source';
import type { Standing } from './controller';
import { tryPresets, type PresetTrial } from './trials';

export interface RankedPreset {
  readonly name: string;
  /** Those that decode best. Empty for a device. */
  readonly parameters: PresetParameters;
  readonly standing: Standing;
  /** With the fitted code, where the preset knows only the positions. */
  readonly layout: Layout;
  readonly evidence: Evidence;
  /** Whether it leaves nothing in the sampled pages for a search to find. */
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
const OTHER_GEOMETRIES = 2;

function bestOfEach(trials: readonly PresetTrial[]): RankedPreset[] {
  return trials
    .filter((trial, place) => trials.findIndex(({ name }) => name === trial.name) === place)
    .map((trial) => {
      const { name, parameters, standing, layout, evidence } = trial;
      const rivals = trials
        .filter((other) => areRivals(trial, other))
        .map((rival) => ({ name: rival.name, parameters: rival.parameters }));
      return { name, parameters, standing, layout, evidence, complete: explainsPage(trial), rivals };
    });
}

/** Known codes under each geometry come before the costly fitting of unknown ones, which only the likeliest gets. */
function* rankings(
  source: ByteSource,
  guesses: readonly GeometryGuess[],
  extent: Extent,
): Generator<[Ranking, PresetTrial?]> {
  const start = (guess: GeometryGuess) => {
    const pages = samplePages(pagesOf(source, guess), rawPageSize(guess.geometry), {
      count: SAMPLE_PAGES,
      ...stretchOf(extent, guess),
    });
    const rounds = tryPresets(guess.geometry, pages);
    return (): [Ranking, PresetTrial?] => {
      const trials = rounds.next().value ?? [];
      return [{ guess, pages: pages.length, presets: bestOfEach(trials) }, trials.at(0)];
    };
  };
  if (guesses.length === 0) return;
  const likeliest = start(guesses[0]);
  yield likeliest();
  const others = guesses.slice(1).filter(({ clear }) => clear || !guesses[0].clear);
  for (const guess of others.slice(0, OTHER_GEOMETRIES)) yield start(guess)();
  yield likeliest();
}

/** Takes the first geometry under which a preset explains the page, or else the one that does best. */
export function rankUnder(source: ByteSource, guesses: readonly GeometryGuess[], extent: Extent): Ranking {
  let best: { ranking: Ranking; merit: number } = { ranking: { pages: 0, presets: [] }, merit: -1 };
  for (const [ranking, first] of rankings(source, guesses, extent)) {
    if (ranking.presets.at(0)?.complete) return ranking;
    const reached = first ? merit(first) : 0;
    if (reached > best.merit) best = { ranking, merit: reached };
  }
  return best.ranking;
}

export function rankPresets(source: ByteSource, hints: GeometryHints = {}): Ranking {
  const windows = readWindows(source);
  return rankUnder(source, findGeometries(source, hints, windows), extentToSearch(source, windows));
}
