import { finding, type Finding } from '../../../../core/findings';
import type { FileAddress, ListedEntry, Reading } from '../../../../core/results/files';
import type { Job } from '../../pool/job';
import { SLICE_BYTES } from '../../slices';
import { type Catalog, fileAt } from './catalog';

export interface JudgedFile {
  readonly fileSystem: string;
  readonly entry: ListedEntry;
  readonly findings: readonly Finding[];
}

/** Reads a file once for its verdict, so that no byte of a damaged one is handed out unasked. */
export async function judgeFile(
  job: Job,
  catalog: Catalog,
  at: FileAddress,
  keepGoing = false,
): Promise<JudgedFile> {
  const { stored, batch, entry: index } = fileAt(catalog, at);
  const wanted = Array.from({ length: batch.count }, (_, i) => batch.first + i === index);
  const readings = await job.task('readBatch', { stored, batch, wanted, hash: true });
  const { facts, entries } = catalog.fileSystems[at.fileSystem];
  const entry = { ...entries[index], ...(readings[index - batch.first] as Reading) };
  const { path, verdict, reason, damaged } = entry;
  const fate = keepGoing || verdict === 'doubtful' ? 'written' : 'withheld';
  const findings =
    verdict === 'damaged' || verdict === 'doubtful'
      ? [finding('unsound-file', { file: facts.name + path, verdict, reason, ranges: damaged.length, fate })]
      : [];
  return { fileSystem: facts.name, entry, findings };
}

export async function* piecesOfFile(job: Job, catalog: Catalog, at: FileAddress): AsyncGenerator<Uint8Array> {
  const file = fileAt(catalog, at);
  for (let offset = 0; ;) {
    const piece = await job.task('readFilePart', { ...file, offset, length: SLICE_BYTES, toUnitEnd: true });
    if (piece.length === 0) return;
    offset += piece.length;
    yield piece;
  }
}
