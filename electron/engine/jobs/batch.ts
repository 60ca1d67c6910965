/** Many dumps, each on its own. The table is written after each, so a batch that is stopped loses only one. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { basename, join, parse, resolve } from 'node:path';
import { InputError } from '../../../core/errors';
import { assess, FaultError, finding, type Finding, sentenceOf } from '../../../core/findings';
import type { BatchResult, BatchRow } from '../../../core/results/batch';
import type { ExportResult } from '../../../core/results/export';
import { partitionFileNames } from '../output';
import { writing } from '../output/errors';
import { resolvePath } from '../paths';
import { recordedPath } from '../relative-paths';
import { BATCH_FILES, readBatchTable, writeBatchTable } from '../report/batch-table';
import { REPORT_FILES } from '../report/files';
import { readReport } from '../report/read';
import { inspectFile } from '../source/file';
import type { Context } from '../context';
import { Hasher } from './evidence/hasher';

export interface BatchRequest {
  readonly paths: readonly string[];
  readonly directory: string;
  /** Does again what an earlier run has done. */
  readonly force?: boolean;
  /** All that decides what is written, as plain data. */
  readonly settings: unknown;
  /** Writes one dump's folder. */
  treat(path: string, directory: string, force: boolean): Promise<ExportResult>;
}

type Place = Pick<BatchRow, 'dump' | 'folder' | 'settings'>;

const sha256 = (content: string | Uint8Array) => createHash('sha256').update(content).digest('hex');

function rowOf(place: Place, verdict: BatchRow['verdict'], facts: Partial<BatchRow> = {}): BatchRow {
  const { dump, folder, settings } = place;
  const figures = {
    partitions: null,
    correctedBits: null,
    uncorrectable: null,
    files: null,
    unsoundFiles: null,
  };
  return {
    dump,
    folder,
    verdict,
    status: null,
    sha256: null,
    ...figures,
    message: null,
    reportSha256: null,
    settings,
    ...facts,
  };
}

function judged(place: Place, findings: readonly Finding[], facts?: Partial<BatchRow>): BatchRow {
  const { verdict, status } = assess(findings);
  const fault = findings.find(({ severity }) => severity === 'fault');
  return rowOf(place, verdict, { status, message: fault ? sentenceOf(fault) : null, ...facts });
}

/** A dump keeps the folder that an earlier run gave it, whatever else is named this time. */
function placesOf(dumps: readonly string[], earlier: readonly BatchRow[], settings: string): Place[] {
  const known = new Map(earlier.map(({ dump, folder }) => [dump, folder]));
  const fresh = dumps.filter((dump) => !known.has(dump));
  const taken = [...Object.values(BATCH_FILES), ...known.values()];
  const folders = partitionFileNames([...taken, ...fresh.map((dump) => parse(basename(dump)).name)]).slice(
    taken.length,
  );
  return dumps.map((dump) => ({ dump, folder: known.get(dump) ?? folders[fresh.indexOf(dump)], settings }));
}

class Batch {
  constructor(
    private readonly request: BatchRequest,
    private readonly directory: string,
    private readonly context: Context<BatchRow>,
  ) {}

  /** Whether the dump, the settings and the report are all as they were when `row` was written. */
  async isDone(path: string, row: BatchRow, { settings }: Place): Promise<boolean> {
    if (this.request.force || row.reportSha256 === null || row.settings !== settings) return false;
    try {
      if (sha256(await readFile(join(this.directory, row.folder, REPORT_FILES.json))) !== row.reportSha256)
        return false;
      const file = inspectFile(resolvePath(path, 'read'), path);
      return await this.context.job(file.size, async (job) => {
        const hasher = new Hasher(job);
        return (await hasher.showing('Hashing', hasher.of(file))).sha256 === row.sha256;
      });
    } catch {
      this.context.signal?.throwIfAborted();
      return false;
    }
  }

  async treat(path: string, place: Place, force: boolean): Promise<BatchRow> {
    try {
      const result = await this.request.treat(path, join(this.directory, place.folder), force);
      const { partitions, totals, files, reportSha256 } = result;
      const live = files?.counts.live;
      return judged(place, result.findings, {
        sha256: (await readReport(result.reports.json))?.dump.files[0].sha256,
        partitions: partitions.length,
        correctedBits: totals.correctedBits,
        uncorrectable: totals.codewords.uncorrectable,
        files: live ? Object.values(live).reduce((sum, count) => sum + count) : null,
        unsoundFiles: live ? live.damaged + live.doubtful : null,
        reportSha256,
      });
    } catch (error) {
      this.context.signal?.throwIfAborted();
      if (error instanceof FaultError) return judged(place, error.findings);
      const { message } = error as Error;
      return rowOf(place, 'error', {
        status: 2,
        message: error instanceof InputError ? message : `Unexpected failure: ${message}`,
      });
    }
  }
}

function resolved(path: string): string {
  try {
    return resolvePath(path, 'read');
  } catch {
    return resolve(path);
  }
}

export async function batch(request: BatchRequest, context: Context<BatchRow>): Promise<BatchResult> {
  const directory = resolvePath(request.directory, 'write');
  const earlier = await readBatchTable(directory, request.force);
  const named = new Map(request.paths.map((path) => [recordedPath(directory, resolved(path)), path]));
  const places = placesOf([...named.keys()], earlier, sha256(JSON.stringify(request.settings)));
  await writing(request.directory, mkdir(directory, { recursive: true }));

  // The table keeps the rows of dumps that are not named this time, as their folders stay too.
  const table = new Map(earlier.map((row) => [row.dump, row]));
  const inputs = request.paths.filter((path) => existsSync(path));
  const enter = (row: BatchRow) => writeBatchTable(directory, [...table.set(row.dump, row).values()], inputs);
  const runner = new Batch(request, directory, context);
  const dumps: BatchResult['dumps'] = [];
  for (const place of places) {
    const [path, before] = [named.get(place.dump) as string, table.get(place.dump)];
    if (before && (await runner.isDone(path, before, place))) {
      dumps.push({ ...before, resumed: true });
    } else {
      // A run that was stopped may have published the folder, and not yet said so.
      const mayReplace = request.force === true || before?.verdict === 'pending';
      const isFree = mayReplace || !existsSync(join(directory, place.folder, REPORT_FILES.json));
      if (isFree) await enter(rowOf(place, 'pending'));
      const row = await runner.treat(path, place, mayReplace);
      if (isFree || !before) await enter(row);
      dumps.push({ ...row, resumed: false });
    }
    await context.onUpdate?.(dumps[dumps.length - 1]);
  }
  const failed = dumps.filter(({ status }) => status !== 0).length;
  return {
    directory,
    dumps,
    findings: failed > 0 ? [finding('batch-faults', { failed, total: dumps.length })] : [],
  };
}
