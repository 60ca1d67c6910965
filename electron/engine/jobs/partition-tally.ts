import {
  blocksOf,
  type BlockStatus,
  endPage,
  overlap,
  ownedRegions,
  type PageRange,
  pagesOfBlock,
  type PartitionOptions,
  partitionPlan,
  type PartitionPlan,
  type Region,
  splitRange,
} from '../../../core/volume';
import { rawBlockSize } from '../../../core/layout/layout';
import type { BlockOverrides } from '../../../core/layout/model';
import {
  BLOCK_HEALTHS,
  type ChipMap,
  emptyChipMap,
  healthCode,
  sliceChipMap,
} from '../../../core/results/chip-map';
import { protectionOf } from '../../../core/results/decoding';
import type { PartitionScan, Tally } from '../../../core/results/scan';
import { emptyTally, strengthsOf, tallyBlock } from '../../../core/results/tally';
import type { Job } from '../pool/job';
import { shareLayout } from '../worker/shared-layout';
import type { Dump } from '../source';
import type { Slice, SliceFindings } from '../worker/decode';

const JUDGED_BLOCKS_PER_TASK = 2048;

/** Adds up what the workers find in one partition. It keeps a few bytes per block, and nothing per page. */
export class PartitionTally {
  readonly tally: Tally;
  /** Of the pages that the partition owns, which is its share of the chip's totals. */
  readonly ownTally: Tally;
  readonly map: ChipMap;
  private readonly strengths: number[];
  private readonly badBlocks: number[] = [];
  private readonly reservedBlocks: number[] = [];

  constructor(
    private readonly dump: Dump,
    readonly region: Region,
    readonly overrides?: BlockOverrides,
    private readonly owned: readonly PageRange[] = [region],
  ) {
    const { geometry } = region.layout;
    const { firstBlock, blockCount } = blocksOf(region, geometry);
    this.strengths = strengthsOf(region.layout);
    this.tally = emptyTally(Math.max(...this.strengths));
    const ownsAll = owned.length === 1 && owned[0].pageCount === region.pageCount;
    this.ownTally = ownsAll ? this.tally : emptyTally(Math.max(...this.strengths));
    this.map = emptyChipMap(blockCount, rawBlockSize(geometry), firstBlock);
    this.map.health.fill(healthCode('pending'));
  }

  /** One for each region. Where regions overlap, each knows which pages are its own. */
  static forAll(dump: Dump, regions: readonly Region[], overrides?: BlockOverrides): PartitionTally[] {
    const pieces = ownedRegions(regions);
    return regions.map((region) => {
      const owned = pieces.filter(({ partition }) => partition === region.partition);
      return new PartitionTally(dump, region, overrides, owned);
    });
  }

  /** What a worker needs to know of some of the partition's pages. */
  slice({ firstPage, pageCount }: PageRange): Slice {
    const { dump, overrides, region } = this;
    return { dump, overrides, shared: shareLayout(region.layout), range: { firstPage, pageCount } };
  }

  /** Slices must come in order. */
  add(range: PageRange, { verdicts, statuses }: SliceFindings): void {
    const { geometry } = this.region.layout;
    const { firstBlock, blockCount } = blocksOf(range, geometry);
    const { health, flips, worst, failed } = this.map;
    const count = (tally: Tally, pages: PageRange, status: BlockStatus) => {
      const start = (pages.firstPage - range.firstPage) * this.strengths.length;
      const ofPages = verdicts.subarray(start, start + pages.pageCount * this.strengths.length);
      return tallyBlock(tally, ofPages, this.strengths, status === 'bad');
    };
    for (let block = firstBlock; block < firstBlock + blockCount; block++) {
      const pages = overlap(range, pagesOfBlock(block, geometry));
      const status = statuses[block - firstBlock];
      const figures = count(this.tally, pages, status);
      if (this.ownTally !== this.tally) {
        for (const own of this.owned) count(this.ownTally, overlap(pages, own), status);
      }
      const i = block - this.map.firstBlock;
      health[i] = Math.max(health[i], figures.health);
      flips[i] += figures.flips;
      worst[i] = Math.max(worst[i], figures.worst);
      failed[i] += figures.failed;
      this.note(block, status);
    }
  }

  /** Finds the status of every block, without decoding their pages. */
  async judge(job: Job): Promise<void> {
    const { region } = this;
    const { geometry } = region.layout;
    const parts = splitRange(region, JUDGED_BLOCKS_PER_TASK * geometry.pagesPerBlock);
    for await (const [range, statuses] of job.inOrder(parts, (part) =>
      job.task('judgeSlice', this.slice(part)),
    )) {
      const { firstBlock } = blocksOf(range, geometry);
      statuses.forEach((status, i) => this.note(firstBlock + i, status));
      job.progress('Finding bad blocks', endPage(range) - region.firstPage, region.pageCount, 'steps');
    }
  }

  /** How the partition is read under these options. */
  async plan(job: Job, options: PartitionOptions): Promise<PartitionPlan> {
    if (options.badBlocks === 'skip') await this.judge(job);
    return partitionPlan(this.region, options, (block) => this.status(block));
  }

  /** The entries `[from, to)` of `map`, in which blocks that another partition owns are uncovered. */
  ownMap(from = 0, to = this.map.health.length): ChipMap {
    const part = sliceChipMap(this.map, from, to);
    if (this.ownTally === this.tally) return part;
    for (let i = 0; i < part.health.length; i++) {
      const pages = pagesOfBlock(part.firstBlock + i, this.region.layout.geometry);
      if (this.owned.some((own) => overlap(own, pages).pageCount > 0)) continue;
      for (const figures of [part.health, part.flips, part.worst, part.failed]) figures[i] = 0;
    }
    return part;
  }

  private note(block: number, status: BlockStatus): void {
    if (status === 'good') return;
    const list = status === 'bad' ? this.badBlocks : this.reservedBlocks;
    if (list.at(-1) !== block) list.push(block);
    const i = block - this.map.firstBlock;
    this.map.health[i] = Math.max(this.map.health[i], healthCode(status));
  }

  /** Counts the failures in bad blocks like any other. */
  distrustMarkers(): void {
    for (const tally of [this.tally, this.ownTally]) {
      tally.codewords.uncorrectable += tally.badBlockFailures;
      tally.badBlockFailures = 0;
    }
  }

  /** As far as it is known. */
  status(block: number): BlockStatus {
    const health = BLOCK_HEALTHS[this.map.health[block - this.map.firstBlock]];
    return health === 'bad' || health === 'reserved' ? health : 'good';
  }

  isBad(block: number): boolean {
    return this.status(block) === 'bad';
  }

  result(): PartitionScan {
    const { partition, layout, firstPage, pageCount, missingPages } = this.region;
    const { badBlocks, reservedBlocks } = this;
    return {
      name: partition.name,
      layout: layout.name,
      strict: layout.strict,
      firstPage,
      pageCount,
      missingPages,
      ...protectionOf(layout),
      ...this.tally,
      badBlocks,
      reservedBlocks,
    };
  }
}
