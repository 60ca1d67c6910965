import { describeCode, falseAcceptOdds } from '../../../core/codes/codes';
import type { BlockStatus } from '../../../core/formats/bad-blocks';
import { codeOf, rawBlockSize } from '../../../core/layout/layout';
import type { BlockOverrides, Layout } from '../../../core/layout/model';
import { bitLength } from '../../../core/layout/ranges';
import { type ChipMap, emptyChipMap, healthCode } from '../../../core/results/chip-map';
import type { PageRange } from '../../../core/results/pages';
import type { PartitionScan, Tally } from '../../../core/results/scan';
import { emptyTally, strengthsOf, tallyBlock } from '../../../core/results/tally';
import type { Job } from '../pool/job';
import { shareLayout } from '../pool/shared-layout';
import { blocksOf, endPage, overlap, pagesBetween, pagesOfBlock, splitRange } from '../ranges';
import type { Region } from '../regions';
import type { Dump } from '../source';
import type { JudgedSlice, SliceFindings } from '../worker/decode';

const JUDGED_BLOCKS_PER_TASK = 2048;

/** Adds up what the workers find in one partition. It keeps a few bytes per block, and nothing per page. */
export class PartitionTally {
  readonly tally: Tally;
  readonly map: ChipMap;
  private readonly strengths: number[];
  private readonly badBlocks: number[] = [];
  private readonly reservedBlocks: number[] = [];

  constructor(
    private readonly dump: Dump,
    readonly region: Region,
    readonly overrides?: BlockOverrides,
  ) {
    const { geometry } = region.layout;
    const { firstBlock, blockCount } = blocksOf(region, geometry);
    this.strengths = strengthsOf(region.layout);
    this.tally = emptyTally(Math.max(...this.strengths));
    this.map = emptyChipMap(blockCount, rawBlockSize(geometry), firstBlock);
    this.map.health.fill(healthCode('pending'));
  }

  /** What a worker needs to know of some of the partition's pages. */
  slice({ firstPage, pageCount }: PageRange): JudgedSlice {
    const { dump, overrides, region } = this;
    return { dump, overrides, shared: shareLayout(region.layout), range: { firstPage, pageCount } };
  }

  /** Slices must come in order. */
  add(range: PageRange, { verdicts, statuses }: SliceFindings): void {
    const { geometry } = this.region.layout;
    const { firstBlock, blockCount } = blocksOf(range, geometry);
    const { health, flips, worst, failed } = this.map;
    for (let block = firstBlock; block < firstBlock + blockCount; block++) {
      const pages = overlap(range, pagesOfBlock(block, geometry));
      const start = (pages.firstPage - range.firstPage) * this.strengths.length;
      const ofBlock = verdicts.subarray(start, start + pages.pageCount * this.strengths.length);
      const status = statuses[block - firstBlock];
      const figures = tallyBlock(this.tally, ofBlock, this.strengths, status === 'bad');
      const i = block - this.map.firstBlock;
      health[i] = Math.max(health[i], figures.health);
      flips[i] += figures.flips;
      worst[i] = Math.max(worst[i], figures.worst);
      failed[i] += figures.failed;
      this.note(block, status);
    }
  }

  /** The runs of pages in good blocks, found without decoding them. The other blocks are recorded. */
  async findGoodRuns(job: Job): Promise<PageRange[]> {
    const { region } = this;
    const { geometry } = region.layout;
    const runs: PageRange[] = [];
    const parts = splitRange(region, JUDGED_BLOCKS_PER_TASK * geometry.pagesPerBlock);
    for await (const [range, statuses] of job.inOrder(parts, (part) =>
      job.task('judgeSlice', this.slice(part)),
    )) {
      const { firstBlock } = blocksOf(range, geometry);
      statuses.forEach((status, i) => {
        if (status !== 'good') return this.note(firstBlock + i, status);
        const pages = overlap(region, pagesOfBlock(firstBlock + i, geometry));
        const last = runs.at(-1);
        if (!last || endPage(last) < pages.firstPage) runs.push(pages);
        else runs[runs.length - 1] = pagesBetween(last.firstPage, endPage(pages));
      });
      job.progress('Finding bad blocks', endPage(range) - region.firstPage, region.pageCount, 'steps');
    }
    return runs;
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
    this.tally.codewords.uncorrectable += this.tally.badBlockFailures;
    this.tally.badBlockFailures = 0;
  }

  isBad(block: number): boolean {
    return this.map.health[block - this.map.firstBlock] === healthCode('bad');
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
      ...describeProtection(layout),
      ...this.tally,
      badBlocks,
      reservedBlocks,
    };
  }
}

function describeProtection(layout: Layout): Pick<PartitionScan, 'code' | 'strength' | 'falseAcceptOdds'> {
  const coded = layout.codewords.flatMap((codeword) => {
    const code = codeOf(layout, codeword);
    return code ? [{ code, odds: falseAcceptOdds(code, bitLength(codeword.message)) }] : [];
  });
  if (coded.length === 0) return { code: null, strength: null, falseAcceptOdds: null };
  return {
    code: [...new Set(coded.map(({ code }) => describeCode(code)))].join(' + '),
    strength: Math.max(...strengthsOf(layout)),
    falseAcceptOdds: Math.max(...coded.map(({ odds }) => odds)),
  };
}
