import { InputError } from '../../../../core/errors';
import { outputPageSize } from '../../../../core/layout/layout';
import type { ExportOptions, PartitionExport } from '../../../../core/results/export';
import type { PageRange } from '../../../../core/results/pages';
import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import { slicesOf } from '../../ranges';
import type { SliceFindings } from '../../worker/decode';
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
  readonly pageCount: number;
  readonly bytesPerPage: number;
  private hash?: OutputHash;

  constructor(
    readonly tally: PartitionTally,
    /** The pages to export. */
    private readonly runs: readonly PageRange[],
    readonly fileName: string,
    readonly file: PendingFile,
    private readonly options: ExportOptions,
  ) {
    const { layout } = tally.region;
    this.pageCount = runs.reduce((sum, { pageCount }) => sum + pageCount, 0);
    this.bytesPerPage = outputPageSize(layout, options.withSpare);
    if (this.bytesPerPage === 0) throw new InputError(`Layout "${layout.name}" has no user data to export.`);
  }

  get size(): number {
    return this.pageCount * this.bytesPerPage;
  }

  /** Once true it stays so. The rest is then still decoded, for the report, but no longer written. */
  get withheld(): boolean {
    const { region, tally } = this.tally;
    const hasLoss = region.missingPages > 0 || (region.layout.strict && tally.codewords.uncorrectable > 0);
    return hasLoss && !this.options.keepGoing;
  }

  *slices(): Generator<ExportSlice> {
    let offset = 0;
    for (const run of this.runs) {
      for (const range of slicesOf(run, this.tally.region.layout.geometry)) {
        yield { partition: this, range, offset };
        offset += range.pageCount * this.bytesPerPage;
      }
    }
  }

  decode(job: Job, { range, offset }: ExportSlice): Promise<SliceFindings> {
    const output = { ...this.file.at(offset), withSpare: this.options.withSpare ?? false };
    return job.task('decodeSlice', {
      ...this.tally.slice(range),
      output: this.withheld ? undefined : output,
    });
  }

  /** Slices must come in order. */
  accept({ range, offset }: ExportSlice, findings: SliceFindings, hashes: Hashes): void {
    this.tally.add(range, findings);
    if (this.withheld) return this.hash?.abandon();
    this.hash ??= hashes.follow(this.file, this.size);
    this.hash.advance(offset + range.pageCount * this.bytesPerPage);
    this.file.flushAhead();
  }

  async finish(hashes: Hashes): Promise<PartitionExport> {
    if (this.withheld) {
      this.hash?.abandon();
      return { ...this.tally.result(), output: null };
    }
    this.hash ??= hashes.follow(this.file, this.size);
    const [sha256] = await Promise.all([this.hash.digest(), this.file.seal()]);
    return { ...this.tally.result(), output: { file: this.fileName, size: this.size, sha256 } };
  }
}
