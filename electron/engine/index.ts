/** The engine's one door, for the command line and for the window's main process. */
import type { PresetParameters } from '../../core/detect/rank';
import type { Detection, DetectRequest, GeometryGuess, GeometryHints } from '../../core/detect/result';
import type { Variant } from '../../core/detect/variants';
import type { Config, Geometry, Layout } from '../../core/layout/model';
import type { ExportResult } from '../../core/results/export';
import type { ImageResult, RepairResult } from '../../core/results/image';
import type { MergeResult } from '../../core/results/merge';
import { type CodewordPosition, type PageRange, wholePages } from '../../core/volume';
import type {
  CodewordQuery,
  ColumnStats,
  DataPosition,
  DecodedPages,
  RawPages,
  SearchQuery,
} from '../../core/results/pages';
import type { Estimate, ScanResult } from '../../core/results/scan';
import type { PartitionContent, TablesResult } from '../../core/results/tables';
import type { Ranking } from '../../presets/rank';
import { formOf, withKnownSizes } from './form';
import { findCodeword, search } from './jobs/find';
import { encode, repair } from './jobs/image';
import { estimate, scan } from './jobs/scan';
import { findTables, labelPartitions } from './jobs/tables';
import { resolvePath } from './paths';
import { Job } from './pool/job';
import { Pool, type PoolOptions } from './pool/pool';
import { shareLayout } from './worker/shared-layout';
import type {
  EncodeRequest,
  ExportRequest,
  ImageRequest,
  JobOptions,
  MergeRequest,
  ScanOptions,
} from './requests';
import { type Dump, type DumpSpec, prepareDump, type PreparedDump } from './source';
import { inspectFile } from './source/file';

export type * from './requests';
export type { Dump, DumpSpec };

/** A job over fewer bytes than this is done before a worker would have started. */
const INLINE_BYTES = 16 * 1024 * 1024;
/** The size of a job that is quick whatever the dump's. */
const BOUNDED = 0;

export type EngineOptions = PoolOptions;

/**
 * A job rejects with InputError for bad input or a failing disk, and with its signal's reason when it is
 * cancelled. It reads a dump in the shape that it was opened in, so a config's `form` belongs in that shape.
 */
export class Engine {
  private readonly pool: Pool;
  private readonly prepared = new Map<Dump['files'][number], PreparedDump>();
  private warm = false;

  constructor(options: EngineOptions = {}) {
    this.pool = new Pool(options);
  }

  /** Starts the workers now. From then on no job runs on the calling thread, however small. */
  warmUp(): void {
    this.warm = true;
    this.pool.warmUp();
  }

  async close(): Promise<void> {
    this.prepared.forEach((prepared) => prepared.dispose());
    this.prepared.clear();
    await this.pool.close();
  }

  async open(spec: DumpSpec, { signal, onProgress }: JobOptions = {}): Promise<Dump> {
    const prepared = await prepareDump(spec, {
      signal,
      onProgress: (done, total) => onProgress?.({ stage: 'Unpacking', done, total, unit: 'bytes' }),
    });
    // Every shape of a dump shares the facts about its files.
    this.prepared.set(prepared.dump.files[0], prepared);
    return prepared.dump;
  }

  /** The same files in another shape. Both stay usable until either is released. */
  reshape(dump: Dump, spec: Omit<DumpSpec, 'paths'>): Dump {
    const prepared = this.prepared.get(dump.files[0]);
    if (!prepared) throw new Error(`${dump.files[0].path} is not open.`);
    return prepared.reshape(spec);
  }

  /** Deletes whatever was unpacked for a dump. */
  release(dump: Dump): void {
    this.prepared.get(dump.files[0])?.dispose();
    this.prepared.delete(dump.files[0]);
  }

  readRaw(dump: Dump, geometry: Geometry, range: PageRange, options?: JobOptions): Promise<RawPages> {
    return this.run(BOUNDED, options, (job) => job.task('readRaw', { dump, geometry, range }));
  }

  readPages(dump: Dump, layout: Layout, range: PageRange, options?: JobOptions): Promise<DecodedPages> {
    return this.run(BOUNDED, options, (job) =>
      job.task('readPages', { dump, shared: shareLayout(layout), range }),
    );
  }

  estimate(dump: Dump, config: Config, options?: JobOptions): Promise<Estimate> {
    return this.run(BOUNDED, options, (job) => estimate(job, dump, config));
  }

  columnStats(
    dump: Dump,
    geometry: Geometry,
    range = wholePages(geometry, dump.size),
    options?: JobOptions,
  ): Promise<ColumnStats> {
    return this.run(BOUNDED, options, (job) => job.task('columnStats', { dump, geometry, range }));
  }

  /** Takes a half-painted layout too. Its unfinished codewords count as unchecked. */
  scan(dump: Dump, config: Config, options: ScanOptions = {}): Promise<ScanResult> {
    return this.run(dump.size, options, (job) => scan(job, dump, config, options));
  }

  findCodeword(
    dump: Dump,
    config: Config,
    query: CodewordQuery,
    options?: JobOptions,
  ): Promise<CodewordPosition | null> {
    return this.run(dump.size, options, (job) => findCodeword(job, dump, config, query));
  }

  /** Searches the corrected user data. A match may cross pages, but not partitions. */
  search(dump: Dump, config: Config, query: SearchQuery, options?: JobOptions): Promise<DataPosition | null> {
    return this.run(dump.size, options, (job) => search(job, dump, config, query));
  }

  async export(dump: Dump, request: ExportRequest, options?: JobOptions): Promise<ExportResult> {
    const { exportPartitions } = await import('./jobs/export');
    return this.run(dump.size, options, (job) => exportPartitions(job, dump, request));
  }

  async encode(request: EncodeRequest, options?: JobOptions): Promise<ImageResult> {
    const data = inspectFile(resolvePath(request.data, 'read'), request.data);
    return this.run(data.size, options, (job) => encode(job, data, request));
  }

  /** Writes the dump's raw pages with their flips undone, and all else as it is. */
  repair(dump: Dump, request: ImageRequest, options?: JobOptions): Promise<RepairResult> {
    return this.run(dump.size, options, (job) => repair(job, dump, request));
  }

  /** Makes one raw image out of several reads of a chip. */
  async merge(reads: readonly Dump[], request: MergeRequest, options?: JobOptions): Promise<MergeResult> {
    const { merge } = await import('./jobs/merge');
    const bytes = reads.reduce((sum, { size }) => sum + size, 0);
    return this.run(bytes, options, (job) => merge(job, reads, request));
  }

  /** The likeliest geometry. Its `skip` and `trailer` count from the dump as it is shaped now. */
  guessGeometry(dump: Dump, hints: GeometryHints = {}, options?: JobOptions): Promise<GeometryGuess | null> {
    return this.run(BOUNDED, options, (job) =>
      job.task('guessGeometry', { dump, hints: withKnownSizes(dump, hints) }),
    );
  }

  rankPresets(dump: Dump, hints: GeometryHints = {}, options?: JobOptions): Promise<Ranking> {
    return this.run(BOUNDED, options, (job) =>
      job.task('rankPresets', { dump, hints: withKnownSizes(dump, hints) }),
    );
  }

  /** Layouts that explain the dump, best first. Each config has its whole form. */
  async detect(dump: Dump, request: DetectRequest = {}, options: JobOptions = {}): Promise<Detection> {
    const { detect } = await import('./jobs/detect');
    return this.run(request.blind === false ? BOUNDED : Infinity, options, (job) =>
      detect(job, dump, request),
    );
  }

  resolvePreset(
    dump: Dump,
    name: string,
    parameters: PresetParameters = {},
    options?: JobOptions,
  ): Promise<Config> {
    return this.run(BOUNDED, options, (job) => job.task('resolvePreset', { dump, name, parameters }));
  }

  /** Small changes to a layout, or to the dump's form, under which more decodes. Each config has its whole form. */
  variants(dump: Dump, config: Config, layout: string, options?: JobOptions): Promise<Variant[]> {
    const shaped = { ...config, form: formOf(dump) };
    return this.run(BOUNDED, options, (job) => job.task('findVariants', { dump, config: shaped, layout }));
  }

  findTables(dump: Dump, config: Config, options?: JobOptions): Promise<TablesResult> {
    return this.run(dump.size, options, (job) => findTables(job, dump, config));
  }

  /** What each of the config's partitions holds. */
  labelPartitions(dump: Dump, config: Config, options?: JobOptions): Promise<PartitionContent[]> {
    return this.run(dump.size, options, (job) => labelPartitions(job, dump, config));
  }

  private run<T>(bytes: number, options: JobOptions | undefined, work: (job: Job) => Promise<T>): Promise<T> {
    return Job.run(this.warm || bytes > INLINE_BYTES ? this.pool : undefined, options ?? {}, work);
  }
}
