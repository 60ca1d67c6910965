import { type SpareOption, spareRanges } from '../../../core/layout/layout';
import { type OrderedRegion, partitionPlan, type PartitionPlan } from '../../../core/volume';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import { shareLayout } from '../worker/shared-layout';

/** How each region is written out. Unless the user decides for all, one has its spare if its content needs that. */
export function outputPlans(
  job: Job,
  dump: Dump,
  regions: readonly OrderedRegion[],
  { withSpare }: SpareOption,
) {
  async function planOf(region: OrderedRegion): Promise<PartitionPlan> {
    const { layout } = region;
    const isOpen = spareRanges(layout).length > 0 && !layout.spareFields.some(({ exported }) => exported);
    const asked = { dump, shared: shareLayout(layout), plan: partitionPlan(region) };
    return partitionPlan(region, {
      withSpare: withSpare ?? (isOpen && (await job.task('needsSpare', asked))),
    });
  }
  return Promise.all(regions.map(planOf));
}
