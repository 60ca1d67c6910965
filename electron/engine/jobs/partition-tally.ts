import {
  blocksOf,
  type BlockStatus,
  blocksInMap,
  overlap,
  ownedRegions,
  type PageRange,
  pagesOfBlock,
  reachOf,
  type Region,
  storedPages,
} from '../../../core/volume';
import { rawBlockSize, strengthsOf } from '../../../core/layout/layout';
import type { BlockOverrides } from '../../../core/layout/model';
import { type ChipMap, emptyChipMap, healthCode, sliceChipMap } from '../../../core/results/chip-map';
import { protectionOf } from '../../../core/results/decoding';
import type { PartitionScan, Tally } from '../../../core/results/scan';
import { addSigns, emptySigns, type Signs } from '../../../core/results/signs';
import { emptyTally, tallyBlock } from '../../../core/results/tally';
import { shareLayout } from '../worker/shared-layout';
import { recordedOrder } from '../../../core/results/block-map';
import type { ContentTally } from './content-tally';
import type { Dump } from '../source';
import type { Slice, SliceFindings } from '../worker/decode';

/** Adds up what the workers find in one partition. It keeps a few bytes per block, and nothing per page. */
export class PartitionTally {
  readonly tally: Tally;
  /** Of the pages that the partition owns, which is its share of the chip's totals. */
  readonly ownTally: Tally;
  readonly map: ChipMap;
  /** Absent unless the content's checksums are checked. */
  content?: ContentTally;
  readonly signs: Signs;
  /** The read failed or the layout is wrong, so that even what decodes is no evidence. */
  isDiscredited = false;
  private readonly strengths: number[];
  private readonly unsound = new Map<number, BlockStatus>();

  constructor(
    private readonly dump: Dump,
    readonly region: Region,
    readonly overrides?: BlockOverrides,
    private readonly owned: readonly PageRange[] = storedPages(region),
  ) {
    const { geometry } = region.layout;
    const { firstBlock, blockCount } = reachOf(region);
    this.strengths = strengthsOf(region.layout);
    this.signs = emptySigns(this.strengths.length);
    this.tally = emptyTally(Math.max(...this.strengths));
    const ownsAll = owned.reduce((sum, { pageCount }) => sum + pageCount, 0) === region.pageCount;
    this.ownTally = ownsAll ? this.tally : emptyTally(Math.max(...this.strengths));
    this.map = emptyChipMap(blockCount, rawBlockSize(geometry), firstBlock);
    if (!region.order) this.map.health.fill(healthCode('pending'));
    for (const block of blocksInMap(region.order?.map ?? [])) {
      if (typeof block === 'number') this.map.health[block - firstBlock] = healthCode('pending');
    }
    for (const { block, why } of region.order?.unused ?? []) {
      if (why === 'bad' || why === 'reserved') this.note(block, why);
    }
  }

  /** One for each region. Where regions overlap, each knows which pages are its own. */
  static forAll(dump: Dump, regions: readonly Region[], overrides?: BlockOverrides): PartitionTally[] {
    const pieces = ownedRegions(regions);
    return regions.map((region) => {
      const owned = pieces.filter(({ partition }) => partition === region.partition);
      return new PartitionTally(
        dump,
        region,
        overrides,
        owned.flatMap((piece) => storedPages(region, piece)),
      );
    });
  }

  /** What a worker needs to know of some of the partition's pages. */
  slice({ firstPage, pageCount }: PageRange): Slice {
    const { dump, overrides, region } = this;
    return {
      dump,
      overrides,
      shared: shareLayout(region.layout),
      range: { firstPage, pageCount },
      checksContent: this.content !== undefined,
    };
  }

  /** Slices must come in order. */
  add(range: PageRange, { verdicts, statuses, signs, content }: SliceFindings): void {
    if (content) this.content?.add(content);
    addSigns(this.signs, signs);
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
    this.unsound.set(block, status);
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
    return this.unsound.get(block) ?? 'good';
  }

  isBad(block: number): boolean {
    return this.status(block) === 'bad';
  }

  result(): PartitionScan {
    const { partition, layout, firstPage, pageCount, missingPages } = this.region;
    const [badBlocks, reservedBlocks] = ['bad', 'reserved'].map((status) =>
      [...this.unsound.keys()].filter((block) => this.status(block) === status).sort((a, b) => a - b),
    );
    return {
      name: partition.name,
      layout: layout.name,
      strict: layout.strict,
      firstPage,
      pageCount,
      missingPages,
      ...protectionOf(layout),
      ...this.tally,
      ...(this.content && { checksums: this.content.counts }),
      badBlocks,
      reservedBlocks,
      ...(this.region.order && { blockMap: recordedOrder(this.region.order) }),
    };
  }
}
