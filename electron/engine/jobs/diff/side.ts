import type { Config } from '../../../../core/layout/model';
import { type OrderedRegion, partitionPlan, type PartitionPlan } from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import type { OnPartition } from '../../worker/patch';
import { shareLayout } from '../../worker/shared-layout';
import { innermostRegions, unassignedRegions } from '../coverage';
import { PartitionTally } from '../partition-tally';
import { orderAsContent, orderRegions } from '../plan';
import { decodableRegions } from '../scan';

export interface Compared {
  readonly dump: Dump;
  readonly config: Config;
}

/** One partition of one of the two dumps. */
export interface Part {
  readonly region: OrderedRegion;
  readonly plan: PartitionPlan;
  readonly tally: PartitionTally;
  readonly onChip: OnPartition;
  /** Its blocks may hold several partitions of the device, each of which starts in its own place. */
  readonly isUndivided: boolean;
}

export interface Side extends Compared {
  readonly parts: ReadonlyMap<string, Part>;
}

/** Covers every block once, so that no difference hides between the partitions. Its config has them all. */
export async function openSide(job: Job, { dump, config }: Compared): Promise<Side> {
  const all = decodableRegions(dump, config);
  const named = innermostRegions(all);
  const ordered = await orderAsContent(job, dump, { config }, named);
  // Under a remap table, the other blocks are the pool of spares, which is the chip's own.
  const isRemapped = ordered.some(({ order }) => order.hasLogicalBounds);
  const others = isRemapped || named.length === 0 ? [] : unassignedRegions(named, dump.size, all);
  const regions = [...ordered, ...(await orderRegions(job, dump, { config, badBlocks: 'skip' }, others))];
  const tallies = PartitionTally.forAll(dump, regions, config.blockOverrides);
  const parts = regions.map((region, i): [string, Part] => {
    const plan = partitionPlan(region);
    const onChip = { dump, shared: shareLayout(plan.layout), overrides: config.blockOverrides, plan };
    const isUndivided = i >= named.length || region.partition.endBlock === -1 || named.length === 1;
    return [region.partition.name, { region, plan, tally: tallies[i], onChip, isUndivided }];
  });
  const partitions = [...config.partitions, ...others.map(({ partition }) => partition)];
  return { dump, config: { ...config, partitions }, parts: new Map(parts) };
}
