import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { verdictKind } from '../../../core/ecc/verdict';
import { outputPageSize, rawPageSize } from '../../../core/layout/layout';
import type { Layout } from '../../../core/layout/model';
import type { ExportedFile, ExportOptions } from '../../../core/results/export';
import {
  blocksOf,
  type CodewordPlace,
  codewordPlaces,
  type CodewordPosition,
  overlap,
  type PageRange,
  pagesOfBlock,
  type PartitionPlan,
  type Region,
} from '../../../core/volume';
import type { OutputFolder } from '../output/folder';
import type { PendingFile } from '../output/pending-file';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import type { RecordedConfig } from './config';
import { CSV_HEADER, csvField, writeRows } from './csv';
import { REPORT_FILES } from './files';
import { FLIPS_HEADER, writeFlips } from './flips';
import { renderHtml } from './html';
import { failureLines, renderJson } from './json';
import type { FailedCodeword, Report } from './model';
import { TextBuffer, utf8 } from './text-buffer';

/** More rows than this make a page that no browser opens and nobody prints. */
const FAILURES_IN_HTML = 2000;
/** Keeps report.json to a size that any program can parse. */
const FAILURES_IN_JSON = 10_000;

interface CountedPartition {
  readonly plan: PartitionPlan;
  readonly tally: { readonly region: Region; isBad(block: number): boolean };
}

/** Writes an export's reports. What grows with the dump goes to disk as it comes. */
export class ReportWriter {
  private readonly firstFailures: FailedCodeword[] = [];
  private failureCount = 0;
  private readonly places = new Map<Layout, CodewordPlace[]>();
  /** Set by an extraction, before any page is added. */
  filesHitBy?: (position: CodewordPosition) => readonly string[] | undefined;
  private readonly writeFailure: (failure: FailedCodeword) => void;

  private constructor(
    private readonly folder: OutputFolder,
    private readonly open: (name: string) => Promise<TextBuffer>,
    private readonly csv: TextBuffer,
    private readonly flips: TextBuffer | undefined,
    /** Every failure. It is published only if report.json has no room for them. */
    private readonly failures: TextBuffer,
    private readonly headerBytes: number,
  ) {
    this.writeFailure = failureLines(failures);
  }

  static async create(folder: OutputFolder, dump: Dump, options: ExportOptions) {
    const open = async (name: string) =>
      new TextBuffer(await folder.create(name), options.hash === false ? undefined : createHash('sha256'));
    const csv = (await open(REPORT_FILES.csv)).text(CSV_HEADER);
    const flips = options.flips ? (await open(REPORT_FILES.flips)).text(FLIPS_HEADER) : undefined;
    const failures = await open(REPORT_FILES.failures);
    // Where pages are woven from several files, no one file's offsets can be given.
    const isWoven = dump.spec.geometry !== undefined;
    return new ReportWriter(folder, open, csv, flips, failures, isWoven ? 0 : (dump.spec.skip ?? 0));
  }

  /** Records pages that `tally` has counted. The first one lies at `outputOffset` in the partition's file. */
  async addPages(
    { tally, plan }: CountedPartition,
    range: PageRange,
    { verdicts, flips }: { verdicts: Uint16Array; flips?: Uint32Array },
    outputOffset: number,
  ) {
    const [{ partition }, { layout }] = [tally.region, plan];
    const places = this.places.get(layout) ?? codewordPlaces(layout);
    this.places.set(layout, places);
    const [pageBytes, outputBytes] = [rawPageSize(layout.geometry), outputPageSize(layout)];
    const field = csvField(partition.name);

    const addFailuresOf = (page: number, block: number, inBadBlock: boolean) => {
      const i = page - range.firstPage;
      places.forEach(({ rawOffset, output }, codeword) => {
        if (verdictKind(verdicts[i * places.length + codeword]) !== 'uncorrectable') return;
        this.addFailure({
          partition: partition.name,
          block,
          page,
          codeword,
          dumpOffset: this.headerBytes + page * pageBytes + rawOffset,
          outputOffset: output.length > 0 ? outputOffset + i * outputBytes + output[0].start : null,
          outputLength: output.length > 0 ? output[output.length - 1].end - output[0].start : 0,
          inBadBlock,
          files: this.filesHitBy?.({ page, codeword }),
        });
      });
    };

    const { firstBlock, blockCount } = blocksOf(range, layout.geometry);
    for (let block = firstBlock; block < firstBlock + blockCount; block++) {
      const { firstPage, pageCount } = overlap(range, pagesOfBlock(block, layout.geometry));
      const first = (firstPage - range.firstPage) * places.length;
      const ofBlock = verdicts.subarray(first, first + pageCount * places.length);
      const isBad = tally.isBad(block);
      for (const page of writeRows(this.csv, {
        field,
        block,
        isBad,
        firstPage,
        pageCount,
        verdicts: ofBlock,
      })) {
        addFailuresOf(page, block, isBad);
        if (this.failures.isFull) await this.failures.flush();
      }
    }
    if (this.csv.isFull) await this.csv.flush();
    if (this.flips && flips)
      await writeFlips(this.flips, { field: utf8(field), layout, range, verdicts, flips }, this.headerBytes);
  }

  /** Returns the finished files in the order to publish them: report.json last, as the sign of a whole export. */
  async finish(job: Job, built: Report, config: RecordedConfig) {
    const records: PendingFile[] = [];
    const add = async (name: string, content: string | Uint8Array) => {
      const file = await this.folder.create(name);
      records.push(file);
      await file.append(content);
    };
    const close = async (out: TextBuffer): Promise<ExportedFile> => {
      await out.flush();
      records.push(out.file);
      return { file: basename(out.file.path), size: out.flushed, sha256: out.hash?.digest('hex') ?? null };
    };

    const listed = [await close(this.csv), ...(this.flips ? [await close(this.flips)] : [])];
    for (const { name, bytes } of config.files) await add(name, bytes);
    const total = this.failureCount;
    const uncorrectableList: Report['uncorrectableList'] =
      total > FAILURES_IN_JSON
        ? { truncated: true, listed: FAILURES_IN_JSON, total, whole: await close(this.failures) }
        : undefined;
    const report = { ...built, uncorrectableList };
    const page = renderHtml(report, this.firstFailures.slice(0, FAILURES_IN_HTML), config.layouts);
    listed.push(await close((await this.open(REPORT_FILES.html)).text(utf8(page))));
    const json = renderJson({ ...report, records: listed }, this.firstFailures);
    await add(REPORT_FILES.json, json);
    await job.race(Promise.all(records.map((file) => file.seal())));
    return { records, reportSha256: createHash('sha256').update(json).digest('hex') };
  }

  private addFailure(failure: FailedCodeword): void {
    if (this.failureCount++ < FAILURES_IN_JSON) this.firstFailures.push(failure);
    this.writeFailure(failure);
  }
}
