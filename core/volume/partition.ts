/** A partition as plain data, and its arithmetic. Nothing here reads the dump. */
import {
  type OutputLayout,
  outputLayout,
  outputPageSize,
  rawPageSize,
  type SpareOption,
} from '../layout/layout';
import { outputMap } from '../layout/output-map';
import {
  type AbsentBlocks,
  type BadBlockPolicy,
  type BlockMap,
  type BlockOrder,
  blocksInMap,
  keepBlocks,
  skipBlocks,
  type StoredBlocks,
  type UnusedBlock,
} from './block-map';
import {
  type BlockRange,
  blocksOf,
  endPage,
  overlap,
  type PageRange,
  pagesOfBlock,
  splitRange,
} from './page-ranges';
import type { Region } from './regions';

/** A region whose block map is chosen. electron/engine/jobs/plan.ts is the one place that chooses. */
export interface OrderedRegion extends Region {
  readonly order: BlockOrder;
}

export type PlainScheme = Exclude<BadBlockPolicy, 'auto'>;

/** `unsound` lists the region's bad and reserved blocks. */
export function plainOrder(
  region: Region,
  scheme: PlainScheme,
  reason: BlockOrder['reason'],
  unsound: readonly UnusedBlock[] = [],
): BlockOrder {
  const range = blocksOf(region, region.layout.geometry);
  if (scheme === 'keep') return { scheme, reason, map: keepBlocks(range), unused: [], findings: [] };
  return { scheme, reason, map: skipBlocks(range, unsound), unused: unsound, findings: [] };
}

/** Export cuts its batches from this, and mount and the readers of file systems open it, so all give the same bytes. */
export interface PartitionPlan {
  readonly kind: 'partition';
  readonly layout: OutputLayout;
  readonly map: BlockMap;
  /** The end of the pages that the dump holds for it. It may lie inside a block. */
  readonly endPage: number;
  /** Its holes count as sound, as a device serves them. Otherwise whatever needs their bytes has lost them. */
  readonly acceptsHoles?: boolean;
}

export interface PartitionOptions extends SpareOption {
  /** `auto` if absent. */
  readonly badBlocks?: BadBlockPolicy;
}

/** A region whose map is not chosen is read as its blocks lie. */
export function partitionPlan(region: Region, options: SpareOption = {}): PartitionPlan {
  const layout = outputLayout(region.layout, options);
  const { map, hasLogicalBounds } = region.order ?? plainOrder(region, 'keep', 'default');
  // A remap table names only whole blocks of the dump.
  const end = hasLogicalBounds ? Number.MAX_SAFE_INTEGER : endPage(region);
  return { kind: 'partition', layout, map, endPage: end };
}

/** The physical blocks from the lowest to the highest that a region's bounds or map name, or `others` do. */
export function reachOf(region: Region, others: readonly number[] = []): BlockRange {
  const bounds = blocksOf(region, region.layout.geometry);
  let [firstBlock, end] = [bounds.firstBlock, bounds.firstBlock + bounds.blockCount];
  const named = [
    ...(region.order?.map ?? []),
    ...(region.order?.unused ?? []).map(({ block }) => block),
    ...others,
  ];
  for (const each of named) {
    const run = typeof each === 'number' ? { firstBlock: each, blockCount: 1 } : each;
    if ('absent' in run) continue;
    [firstBlock, end] = [
      Math.min(firstBlock, run.firstBlock),
      Math.max(end, run.firstBlock + run.blockCount),
    ];
  }
  return { firstBlock, blockCount: end - firstBlock };
}

/** Where some pages of a region lie in the dump. That is elsewhere only if its bounds count logical blocks. */
export function storedPages(region: Region, pages: PageRange = region): PageRange[] {
  if (!region.order?.hasLogicalBounds) return [pages];
  const { geometry } = region.layout;
  const { firstBlock } = blocksOf(region, geometry);
  return blocksInMap(region.order.map).flatMap((block, i) =>
    typeof block === 'number' && overlap(pages, pagesOfBlock(firstBlock + i, geometry)).pageCount > 0
      ? [pagesOfBlock(block, geometry)]
      : [],
  );
}

/** Consecutive pages of a partition: `length` bytes from `offset` on. */
export type PageRun = { readonly offset: number; readonly length: number } & (
  ({ readonly pages: PageRange } & Pick<StoredBlocks, 'isDoubtful'>) | Pick<AbsentBlocks, 'absent'>
);

/**
 * The partition from start to end, in runs of at most `pagesEach` pages. If the dump ends inside the map's last
 * block, so does the partition. Anywhere else, pages that the dump lacks are lost, so that later ones keep their place.
 */
export function* pageRuns(plan: PartitionPlan, pagesEach = Infinity): Generator<PageRun> {
  const { pagesPerBlock } = plan.layout.geometry;
  const perPage = outputPageSize(plan.layout);
  let offset = 0;
  function* cut(range: PageRange, blocks: Pick<AbsentBlocks, 'absent'> | StoredBlocks): Generator<PageRun> {
    for (const pages of splitRange(range, pagesEach)) {
      const length = pages.pageCount * perPage;
      if ('absent' in blocks) yield { offset, length, absent: blocks.absent };
      else yield { offset, length, pages, isDoubtful: blocks.isDoubtful };
      offset += length;
    }
  }

  for (const blocks of plan.map) {
    const pageCount = blocks.blockCount * pagesPerBlock;
    if ('absent' in blocks) {
      yield* cut({ firstPage: 0, pageCount }, blocks);
      continue;
    }
    const wanted = { firstPage: blocks.firstBlock * pagesPerBlock, pageCount };
    const present = overlap(wanted, { firstPage: 0, pageCount: plan.endPage });
    yield* cut(present, blocks);
    if (blocks !== plan.map.at(-1))
      yield* cut({ firstPage: 0, pageCount: pageCount - present.pageCount }, { absent: 'lost' });
  }
}

export function partitionSize(plan: PartitionPlan): number {
  let size = 0;
  for (const { length } of pageRuns(plan)) size += length;
  return size;
}

/** The reverse of `origin`: where a byte of the raw dump first lands in the partition, if it does. */
export function offsetInPartition(plan: PartitionPlan, dumpOffset: number): number | undefined {
  const pageBytes = rawPageSize(plan.layout.geometry);
  const page = Math.floor(dumpOffset / pageBytes);
  const inPage = outputMap(plan.layout).outputOfByte[dumpOffset % pageBytes];
  if (inPage < 0) return undefined;
  for (const run of pageRuns(plan)) {
    if ('pages' in run && page >= run.pages.firstPage && page < endPage(run.pages)) {
      return run.offset + (page - run.pages.firstPage) * outputPageSize(plan.layout) + inPage;
    }
  }
  return undefined;
}
