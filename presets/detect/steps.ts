/** The parts of a detection that read or compute. Each takes and gives plain data, so a worker can run it. */
import { assemble, type Assembly } from '../../core/detect/blind/assemble';
import { searchShard, type Shard } from '../../core/detect/blind/search';
import { lookAt, type Knowledge } from '../../core/detect/blind/views';
import { pagesOf, withHeaderPages, withSmallerPage } from '../../core/detect/geometry';
import { repeatedPage } from '../../core/detect/geometry/repeats';
import { headerPages } from '../../core/detect/geometry/header';
import { extentToSearch, readWindows } from '../../core/detect/sample/windows';
import { samplePages } from '../../core/detect/evidence';
import { merit, tryLayout } from '../../core/detect/rank';
import { rawPageSize } from '../../core/layout/layout';
import { mapRegions } from '../../core/detect/regions';
import type { GeometryGuess, GeometryHints } from '../../core/detect/result';
import type { Extent, Stretch } from '../../core/detect/solution';
import type { Layout } from '../../core/layout/model';
import type { ByteSource } from '../../core/source';
import { geometriesOf } from '../geometries';
import type { Effort } from '../trials';
import { conclude, type Findings } from './conclude';
import { solveByPresets } from './presets';

type Under<Input> = Input & { readonly guess: GeometryGuess };

const STEPS = {
  geometries(source: ByteSource, hints: GeometryHints) {
    const windows = readWindows(source);
    return { guesses: geometriesOf(source, hints, windows), extent: extentToSearch(source, windows) };
  },

  presets: (
    source: ByteSource,
    { guesses, extent, effort }: { guesses: readonly GeometryGuess[]; extent: Extent; effort: Effort },
  ) => solveByPresets(source, guesses, extent, effort),

  look: (
    source: ByteSource,
    { guess, stretch, knowledge }: Under<{ stretch: Stretch; knowledge: Knowledge }>,
  ) => lookAt(pagesOf(source, guess), guess.geometry, stretch, knowledge),

  search: (_source: ByteSource, shard: Shard) => searchShard(shard),

  assemble: (source: ByteSource, { guess, ...assembly }: Under<Assembly>) =>
    assemble(pagesOf(source, guess), assembly),

  merit(source: ByteSource, { guess, layout, stretch }: Under<{ layout: Layout; stretch: Stretch }>) {
    const pages = samplePages(pagesOf(source, guess), rawPageSize(guess.geometry), {
      count: 64,
      seed: 3,
      ...stretch,
    });
    return merit(tryLayout(layout, pages));
  },

  smallerPage(source: ByteSource, { guess, layout, hints }: Under<{ layout: Layout; hints: GeometryHints }>) {
    const shape =
      hints.pageSize === undefined && hints.oobSize === undefined ? repeatedPage(layout) : undefined;
    return shape && withSmallerPage(source, guess, shape, hints);
  },

  header(source: ByteSource, { guess, layout, hints }: Under<{ layout: Layout; hints: GeometryHints }>) {
    const count = headerPages(pagesOf(source, guess), guess.skip, layout);
    return count > 0 ? withHeaderPages(source, guess, count, hints) : undefined;
  },

  regions: (
    source: ByteSource,
    { guess, layouts, known }: Under<{ layouts: Layout[]; known: readonly number[] }>,
  ) => mapRegions(pagesOf(source, guess), layouts, guess.pagesPerBlockAssumed, known),

  conclude: (source: ByteSource, findings: Findings) => conclude(source, findings),
};

export type StepName = keyof typeof STEPS;
export type StepInput<Name extends StepName> = Parameters<(typeof STEPS)[Name]>[1];
type StepOutput<Name extends StepName> = ReturnType<(typeof STEPS)[Name]>;

export function runStep<Name extends StepName>(
  source: ByteSource,
  name: Name,
  input: StepInput<Name>,
): StepOutput<Name> {
  return STEPS[name](source, input as never) as StepOutput<Name>;
}

/** Where the steps run: in a pool of workers, or on the calling thread. */
export interface Runner {
  /** How many steps it can run at once. */
  readonly threads: number;
  step<Name extends StepName>(name: Name, input: StepInput<Name>): Promise<StepOutput<Name>>;
  progress(stage: string, done: number, total: number): void;
}
