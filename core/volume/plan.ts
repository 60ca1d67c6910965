/** Volumes as plain data, which a message can carry to any worker. */
import type { ByteSource } from '../source';
import type { CorrectedChip } from './chip';
import { pageRuns, type PartitionPlan } from './partition';
import { bareVolume, recipeOf, type RunOptions, runVolume } from './runs';
import type { Run, Volume, VolumeShape } from './volume';

export type VolumePlan =
  | PartitionPlan
  /** The dump itself, as an image with no spare and no ECC. */
  | ({ readonly kind: 'bare' } & Partial<VolumeShape>)
  | ({ readonly kind: 'runs'; readonly of: VolumePlan; readonly runs: readonly Run[] } & Omit<
      RunOptions,
      'unpack'
    >);

/** `unpack` serves the decoded runs of every layer. */
export function openVolume(chip: CorrectedChip, plan: VolumePlan, unpack?: RunOptions['unpack']): Volume {
  switch (plan.kind) {
    case 'partition':
      return openPartition(chip, plan);
    case 'bare':
      return bareVolume(chip.source, plan);
    case 'runs':
      return runVolume(openVolume(chip, plan.of, unpack), plan.runs, { ...plan, unpack });
  }
}

/** The reverse of `openVolume`, for a volume that was built on top of `base`. */
export function planOf(volume: ByteSource, base: Volume, basePlan: VolumePlan): VolumePlan {
  if (volume === base) return basePlan;
  const { below, runs, options } = recipeOf(volume);
  const { blockSize, pageSize, fill } = options;
  return { kind: 'runs', of: planOf(below, base, basePlan), runs, blockSize, pageSize, fill };
}

function openPartition(chip: CorrectedChip, plan: PartitionPlan): Volume {
  const pages = chip.volume(plan.layout);
  const { blockSize, pageSize } = pages;
  const runs = Array.from(pageRuns(plan), (run): Run => {
    const { length } = run;
    if ('absent' in run) return { kind: plan.acceptsHoles ? run.absent : 'lost', length };
    const offset = run.pages.firstPage * pageSize;
    return { kind: 'copied', offset, length, ...(run.isDoubtful && { isDoubtful: true }) };
  });
  return runVolume(pages, runs, { blockSize, pageSize, fill: 0xff });
}
