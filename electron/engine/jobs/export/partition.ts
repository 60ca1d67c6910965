import { InputError } from '../../../../core/errors';
import { outputPageSize } from '../../../../core/layout/layout';
import type { ExportOptions, PartitionExport } from '../../../../core/results/export';
import {
  hasLostBlocks,
  type PageRange,
  pageRuns,
  type PartitionPlan,
  partitionSize,
} from '../../../../core/volume';
import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import { pagesPerSlice } from '../../slices';
import type { SliceFindings } from '../../worker/decode';
import { shareLayout } from '../../worker/shared-layout';
import type { PartitionTally } from '../partition-tally';
import type { Hashes, OutputHash } from './hashes';

export interface ExportSlice {
  readonly partition: PartitionWriter;
  readonly range: PageRange;
  /** Of the slice's first byte in the partition's file. */
  readonly offset: number;
}

/** One partition on its way into its file. */
export class PartitionWriter {
  readonly size: number;
  /** Those that are decoded. */
  readonly pageCount: number = 0;
  private readonly lacksPages: boolean;
  private hash?: OutputHash;

  constructor(
    readonly tally: PartitionTally,
    readonly plan: PartitionPlan,
    readonly fileName: string,
    readonly file: PendingFile,
    private readonly options: ExportOptions & { readonly withoutImages?: boolean },
  ) {
    if (outputPageSize(plan.layout) === 0)
      throw new InputError(`Layout "${plan.layout.name}" has no user data to export.`);
    this.size = partitionSize(plan);
    for (const run of pageRuns(plan)) if ('pages' in run) this.pageCount += run.pages.pageCount;
    this.lacksPages = tally.region.missingPages > 0 || hasLostBlocks(plan.map);
  }

  /** Once true it stays so. The rest is then still decoded, for the report, but no longer written. */
  get withheld(): boolean {
    const { region, tally, content } = this.tally;
    const hasFailures = tally.codewords.uncorrectable > 0 || content?.hasMiscorrection === true;
    const hasLoss = this.lacksPages || this.tally.isDiscredited || (region.layout.strict && hasFailures);
    return this.options.withoutImages || (hasLoss && !this.options.keepGoing);
  }

  /** Fills the blocks that no physical block holds with FF. It comes first, since the hash follows the slices. */
  async writeAbsentBlocks(job: Job): Promise<void> {
    if (this.withheld) return;
    const absent = [...pageRuns(this.plan, pagesPerSlice(this.plan.layout.geometry))].filter(
      (run) => 'absent' in run,
    );
    const filled = job.inOrder(absent, ({ offset, length }) =>
      job.task('copyBytes', { length, output: this.file.at(offset) }),
    );
    for await (const [{ offset, length }] of filled) job.progress('Filling in', offset + length, this.size);
  }

  *slices(): Generator<ExportSlice> {
    for (const run of pageRuns(this.plan, pagesPerSlice(this.plan.layout.geometry))) {
      if ('pages' in run) yield { partition: this, range: run.pages, offset: run.offset };
    }
  }

  async decode(job: Job, { range, offset }: ExportSlice): Promise<SliceFindings & { flips?: Uint32Array }> {
    const output = this.withheld ? undefined : this.file.at(offset);
    const slice = { ...this.tally.slice(range), shared: shareLayout(this.plan.layout) };
    const flips = this.options.flips ? job.task('listFlips', slice) : undefined;
    return { ...(await job.task('decodeSlice', { ...slice, output })), flips: await flips };
  }

  /** Slices must come in order. */
  accept({ range, offset }: ExportSlice, findings: SliceFindings, hashes: Hashes): void {
    this.tally.add(range, findings);
    if (this.withheld) return this.hash?.abandon();
    this.hash ??= hashes.follow(this.file, this.size);
    this.hash.advance(offset + range.pageCount * outputPageSize(this.plan.layout));
    this.file.flushAhead();
  }

  /** Another writer takes over its file. */
  abandon(): void {
    this.hash?.abandon();
  }

  async finish(hashes: Hashes): Promise<PartitionExport> {
    if (this.withheld) {
      this.hash?.abandon();
      return { ...this.tally.result(), output: null };
    }
    this.hash ??= hashes.follow(this.file, this.size);
    this.hash.advance(this.size);
    const [sha256] = await Promise.all([this.hash.digest(), this.file.seal()]);
    return {
      ...this.tally.result(),
      output: {
        file: this.fileName,
        size: this.size,
        sha256,
        ...(this.plan.layout.appendsSpare && { withSpare: true }),
      },
    };
  }
}
