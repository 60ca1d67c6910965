/** A partition as plain data, and its arithmetic. Nothing here reads the dump. */
import {
  type OutputLayout,
  outputLayout,
  outputPageSize,
  rawPageSize,
  type SpareOption,
} from '../layout/layout';
import { outputMap } from '../layout/output-map';
import type { BlockStatus } from './bad-blocks';
import { type AbsentBlocks, type BadBlockPolicy, type BlockMap, keepBlocks, skipBlocks } from './block-map';
import { blocksOf, endPage, overlap, type PageRange, splitRange } from './page-ranges';
import type { Region } from './regions';

/** Export cuts its batches from this, and mount and the readers of file systems open it, so all give the same bytes. */
export interface PartitionPlan {
  readonly kind: 'partition';
  readonly layout: OutputLayout;
  readonly map: BlockMap;
  /** The end of the pages that the dump holds for it. It may lie inside a block. */
  readonly endPage: number;
}

export interface PartitionOptions extends SpareOption {
  /** `keep` if absent. */
  readonly badBlocks?: BadBlockPolicy;
}

/** `statusOf` is asked only to skip bad blocks, and then of every block. */
export function partitionPlan(
  region: Region,
  options: PartitionOptions = {},
  statusOf: (block: number) => BlockStatus = () => 'good',
): PartitionPlan {
  const layout = outputLayout(region.layout, options);
  const blocks = blocksOf(region, layout.geometry);
  const map = options.badBlocks === 'skip' ? skipBlocks(blocks, statusOf) : keepBlocks(blocks);
  return { kind: 'partition', layout, map, endPage: endPage(region) };
}

/** Consecutive pages of a partition: `length` bytes from `offset` on. */
export type PageRun = { readonly offset: number; readonly length: number } & (
  { readonly pages: PageRange } | Pick<AbsentBlocks, 'absent'>
);

/**
 * The partition from start to end, in runs of at most `pagesEach` pages. If the dump ends inside the map's last
 * block, so does the partition. Anywhere else, pages that the dump lacks are lost, so that later ones keep their place.
 */
export function* pageRuns(plan: PartitionPlan, pagesEach = Infinity): Generator<PageRun> {
  const { pagesPerBlock } = plan.layout.geometry;
  const perPage = outputPageSize(plan.layout);
  let offset = 0;
  function* cut(range: PageRange, absent?: AbsentBlocks['absent']): Generator<PageRun> {
    for (const pages of splitRange(range, pagesEach)) {
      const length = pages.pageCount * perPage;
      yield absent ? { offset, length, absent } : { offset, length, pages };
      offset += length;
    }
  }

  for (const blocks of plan.map) {
    const pageCount = blocks.blockCount * pagesPerBlock;
    if ('absent' in blocks) {
      yield* cut({ firstPage: 0, pageCount }, blocks.absent);
      continue;
    }
    const wanted = { firstPage: blocks.firstBlock * pagesPerBlock, pageCount };
    const present = overlap(wanted, { firstPage: 0, pageCount: plan.endPage });
    yield* cut(present);
    if (blocks !== plan.map.at(-1))
      yield* cut({ firstPage: 0, pageCount: pageCount - present.pageCount }, 'lost');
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
