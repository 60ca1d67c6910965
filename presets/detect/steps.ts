/** The parts of a detection that read or compute. Each takes and gives plain data, so a worker can run it. */
import { assemble, type Assembly } from '../../core/detect/blind/assemble';
import { searchShard, type Shard } from '../../core/detect/blind/search';
import { lookAt, type Knowledge } from '../../core/detect/blind/views';
import { pagesOf, type Frame } from '../../core/detect/geometry';
import { planesOf } from '../../core/detect/geometry/planes';
import { swappedFrames } from '../../core/detect/geometry/swaps';
import type { Hypothesis } from '../../core/detect/hypothesis';
import { refine } from '../../core/detect/refine';
import { mapRegions } from '../../core/detect/regions';
import type { GeometryHints } from '../../core/detect/result';
import { cachedSource } from '../../core/detect/sample/cached';
import { extentToSearch, readWindows } from '../../core/detect/sample/windows';
import { score } from '../../core/detect/score';
import { holdOut, pagesTouching, type HoldOut } from '../../core/detect/score/hold-out';
import { stretchOf, type Extent } from '../../core/detect/solution';
import type { Layout } from '../../core/layout/model';
import type { ByteSource } from '../../core/source';
import { geometriesOf } from '../geometries';
import type { Effort } from '../trials';
import { conclude } from './conclude';
import { explain } from './failure';
import { presetHypotheses } from './presets';

/** Where a blind search may look. */
interface Whereabouts {
  readonly frame: Frame;
  readonly extent: Extent;
  readonly holdOut: HoldOut;
  readonly knowledge: Knowledge;
}

const inPages = (source: ByteSource, { frame, extent, holdOut: { keptBack } }: Whereabouts) => ({
  stretch: stretchOf(extent, frame),
  keptBack: pagesTouching(keptBack, frame, source.size),
});

const STEPS = {
  survey(source: ByteSource, hints: GeometryHints) {
    const windows = readWindows(source);
    const frames: Frame[] = geometriesOf(source, hints, windows);
    const planes = frames.slice(0, 1).flatMap((frame) => planesOf(source, frame, hints));
    return { frames, planes, extent: extentToSearch(source, windows) };
  },

  holdOut: (source: ByteSource, { frame, extent }: Pick<Whereabouts, 'frame' | 'extent'>) =>
    holdOut(source, frame, extent),

  swaps: swappedFrames,

  presets: (source: ByteSource, input: { frames: readonly Frame[]; extent: Extent; effort: Effort }) =>
    presetHypotheses(source, input.frames, input.extent, input.effort),

  look: (source: ByteSource, where: Whereabouts) =>
    lookAt(pagesOf(source, where.frame), where.frame.geometry, inPages(source, where), where.knowledge),

  search: (_source: ByteSource, shard: Shard) => searchShard(shard),

  assemble: (source: ByteSource, input: Whereabouts & Pick<Assembly, 'view' | 'hit'>) =>
    assemble(pagesOf(source, input.frame), { ...input, ...inPages(source, input) }),

  score: (source: ByteSource, input: { hypotheses: readonly Hypothesis[]; holdOut: HoldOut }) =>
    input.hypotheses.map((hypothesis) => score(source, hypothesis, input.holdOut)),

  refine,

  regions: (
    source: ByteSource,
    { frame, layouts, known }: { frame: Frame; layouts: Layout[]; known: readonly number[] },
  ) => mapRegions(pagesOf(source, frame), layouts, frame.pagesPerBlockAssumed, known),

  conclude,
  explain,
};

export type StepName = keyof typeof STEPS;
export type StepInput<Name extends StepName> = Parameters<(typeof STEPS)[Name]>[1];
type StepOutput<Name extends StepName> = ReturnType<(typeof STEPS)[Name]>;

export function runStep<Name extends StepName>(
  source: ByteSource,
  name: Name,
  input: StepInput<Name>,
): StepOutput<Name> {
  return STEPS[name](cachedSource(source), input as never) as StepOutput<Name>;
}

/** Where the steps run: in a pool of workers, or on the calling thread. */
export interface Runner {
  /** How many steps it can run at once. */
  readonly threads: number;
  step<Name extends StepName>(name: Name, input: StepInput<Name>): Promise<StepOutput<Name>>;
  progress(stage: string, done: number, total: number): void;
}
