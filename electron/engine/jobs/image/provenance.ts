/** A file's bytes do not show whether they skip bad blocks or hold spare bytes. The report of their export does. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../../core/errors';
import { finding, type Finding } from '../../../../core/findings';
import type { PartitionOptions } from '../../../../core/volume';
import { REPORT_FILES } from '../../report/files';
import type { ReportedPartition } from '../../report/model';
import type { FileNode } from '../../source';

export interface Provenance {
  /** The path of report.json. */
  readonly report: string;
  readonly partition: ReportedPartition;
  /** `keep`, `skip`, or the name of another way to order blocks. */
  readonly scheme: string;
  readonly withSpare: boolean;
  /** The partition's bad and reserved blocks, in ascending order. */
  readonly unsound: readonly number[];
  /** Of one page in the file. */
  readonly pageSize: number;
  readonly findings: Finding[];
}

export interface ProvenanceOptions extends PartitionOptions {
  /** Follows the report beside the data. True if absent. */
  readonly report?: boolean;
}

/** By its name, since a file is exported to be edited. An edited copy beside it is known by its size. */
function partitionOf(partitions: readonly ReportedPartition[], { path, size }: FileNode) {
  const sameSize = partitions.filter(({ output }) => output?.size === size);
  return (
    partitions.find(({ output }) => output?.file === basename(path)) ??
    (sameSize.length === 1 ? sameSize[0] : undefined)
  );
}

export function reportRefusal(file: FileNode, cause: string): InputError {
  return new InputError(
    `By the report.json beside it, ${file.name} ${cause}, or use --no-report if that is not so.`,
  );
}

/** Undefined for a file of no export. Options that contradict the report are refused. */
export async function provenanceOf(
  file: FileNode,
  options: ProvenanceOptions,
): Promise<Provenance | undefined> {
  const path = join(dirname(file.path), REPORT_FILES.json);
  if (options.report === false || !existsSync(path)) return undefined;
  const { orderOf, readReport, unsoundBlocksOf } = await import('../../report/read');
  const report = await readReport(path);
  const partition = report && partitionOf(report.partitions, file);
  if (!report || !partition?.output) return undefined;

  const { scheme, map } = orderOf(report, partition);
  const withSpare = partition.output?.withSpare ?? report.options.withSpare;
  const unsound = unsoundBlocksOf(partition).map(({ block }) => block);
  if (options.withSpare && !withSpare) throw reportRefusal(file, 'holds no spare bytes. Drop --with-spare');
  if (unsound.length > 0 && ![undefined, 'auto', scheme].includes(options.badBlocks)) {
    throw reportRefusal(file, `was exported with its bad blocks under "${scheme}". Drop --bad-blocks`);
  }

  const { pagesPerBlock } = partition.geometry;
  const cutPages = (pagesPerBlock - (partition.pageCount % pagesPerBlock)) % pagesPerBlock;
  const pages = map.reduce((sum, { blockCount }) => sum + blockCount * pagesPerBlock, -cutPages);
  const { uncorrectable: failed } = partition.codewords;
  const findings = failed > 0 ? [finding('encoded-failures', { failed }, { file: file.name })] : [];
  return {
    report: path,
    partition,
    scheme,
    withSpare,
    unsound,
    pageSize: partition.output.size / pages,
    findings,
  };
}
