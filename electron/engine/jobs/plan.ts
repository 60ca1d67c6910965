/**
 * The one place that chooses a partition's block map. The first of these that applies gives it:
 *
 * 1. Block numbers, where the layout names them.
 * 2. `keep` or `skip`, where the user asks for one.
 * 3. The chip's remap table.
 * 4. Keeping or skipping, whichever makes the content's checksums hold.
 * 5. Skipping in a partition, as Linux's tools do, and keeping on a chip whose partitions are not known.
 */
import { hasUsableNumbers, isDecodable } from '../../../core/layout/check';
import type { Config } from '../../../core/layout/model';
import type { Stamp } from '../../../core/order';
import {
  type BlockOrder,
  blocksOf,
  endPage,
  isDividedByLayoutAlone,
  type OrderedRegion,
  type PageRange,
  type PartitionOptions,
  plainOrder,
  type Region,
  selectRegions,
  splitRange,
  type UnusedBlock,
  wholePages,
} from '../../../core/volume';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import type { OnChip } from '../worker/context';
import { shareLayout } from '../worker/shared-layout';

const BLOCKS_PER_TASK = { judged: 2048, numbered: 512 };

interface Planning extends Pick<PartitionOptions, 'badBlocks'> {
  readonly config: Config;
}

/** The regions with their block maps. `partitionPlan` turns each into a volume's plan. */
export async function orderRegions(
  job: Job,
  dump: Dump,
  { config, badBlocks = 'auto' }: Planning,
  regions: readonly Region[],
): Promise<OrderedRegion[]> {
  const onChip = ({ layout }: Region) => ({
    dump,
    shared: shareLayout(layout),
    overrides: config.blockOverrides,
  });
  // The table may lie in a partition that is not asked for, and so in another layout.
  const inUse = selectRegions(config, dump.size).map(({ layout }) => layout);
  const layouts = [...new Set(inUse)].filter(isDecodable);
  const remappings =
    badBlocks === 'auto' && regions.length > 0
      ? await job.task('remapRegions', { ...onChip(regions[0]), layouts, regions: [...regions] })
      : [];
  const hasOnlyRegions = isDividedByLayoutAlone(config);

  async function ordered(region: Region, index: number): Promise<OrderedRegion> {
    const chip = onChip(region);
    if (hasUsableNumbers(region.layout)) return { ...region, order: await byNumbers(job, chip, region) };
    if (remappings[index]) return { ...region, ...remappings[index] };
    if (badBlocks === 'keep') return { ...region, order: plainOrder(region, 'keep', 'option') };
    const unsound = await unsoundBlocks(job, chip, region);
    if (badBlocks === 'skip') return { ...region, order: plainOrder(region, 'skip', 'option', unsound) };

    const isWholeDump = region.pageCount === wholePages(region.layout.geometry, dump.size).pageCount;
    const usual = hasOnlyRegions || isWholeDump ? 'keep' : 'skip';
    if (unsound.length === 0) return { ...region, order: plainOrder(region, usual, 'default') };
    return { ...region, order: await job.task('weighBadBlocks', { ...chip, region, unsound, usual }) };
  }

  const results: OrderedRegion[] = [];
  for await (const [, region] of job.inOrder(regions.entries(), ([index, each]) =>
    job.race(ordered(each, index)),
  )) {
    results.push(region);
  }
  return results;
}

/** For reading content. An undivided chip keeps its offsets in an image, but no content has a bad block in it. */
export async function orderAsContent(job: Job, dump: Dump, planning: Planning, regions: readonly Region[]) {
  const ordered = await orderRegions(job, dump, planning, regions);
  const kept = ordered.filter(({ order }) => order.scheme === 'keep' && order.reason === 'default');
  const skipping = await orderRegions(job, dump, { ...planning, badBlocks: 'skip' }, kept);
  return ordered.map((region) => skipping[kept.indexOf(region)] ?? region);
}

function partsOf(region: Region, blocksEach: number): Iterable<PageRange> {
  return splitRange(region, blocksEach * region.layout.geometry.pagesPerBlock);
}

/** Reads the markers alone, and decodes no data. */
async function unsoundBlocks(job: Job, chip: OnChip, region: Region): Promise<UnusedBlock[]> {
  const { geometry, marker, badBlockTable } = region.layout;
  const unsound: UnusedBlock[] = [];
  if (!marker && !badBlockTable && !chip.overrides?.bad.length) return unsound;
  const parts = partsOf(region, BLOCKS_PER_TASK.judged);
  for await (const [range, statuses] of job.inOrder(parts, (part) =>
    job.task('judgeSlice', { ...chip, range: part }),
  )) {
    const { firstBlock } = blocksOf(range, geometry);
    statuses.forEach((why, i) => why !== 'good' && unsound.push({ block: firstBlock + i, why }));
    job.progress('Finding bad blocks', endPage(range) - region.firstPage, region.pageCount, 'steps');
  }
  return unsound;
}

async function byNumbers(job: Job, chip: OnChip, region: Region): Promise<BlockOrder> {
  const stamps: Stamp[] = [];
  const read = job.inOrder(partsOf(region, BLOCKS_PER_TASK.numbered), (part) =>
    job.task('readStamps', { ...chip, blocks: blocksOf(part, region.layout.geometry) }),
  );
  for await (const [range, part] of read) {
    stamps.push(...part);
    job.progress('Reading block numbers', endPage(range) - region.firstPage, region.pageCount, 'steps');
  }
  return job.task('arrangeBlocks', { ...chip, region, stamps });
}
