import { InputError } from '../../../../core/errors';
import { assertComplete } from '../../../../core/layout/check';
import { LIMITS } from '../../../../core/limits';
import type { MergeResult } from '../../../../core/results/merge';
import type { PendingFile } from '../../output/pending-file';
import { writeWhole } from '../../output/write';
import type { Job } from '../../pool/job';
import { shareLayout } from '../../worker/shared-layout';
import { TextBuffer } from '../../report/text-buffer';
import type { MergeRequest } from '../../requests';
import type { Dump } from '../../source';
import { plainImageFindings } from '../findings';
import { inputsOf } from '../inputs';
import { decodableRegions } from '../scan';
import { checkImage } from './check';
import { mergeFindings } from './findings';
import { MergeLedger } from './ledger';
import { mergePieces } from './pieces';

function check(reads: readonly Dump[], { config, sources }: MergeRequest): void {
  if (reads.length < 2 || reads.length > LIMITS.mergedReads) {
    throw new InputError(`Merging takes 2 to ${LIMITS.mergedReads} reads of one chip, not ${reads.length}.`);
  }
  if (!config) {
    if (sources !== undefined) throw new InputError('Sources are listed by codeword, which takes a config.');
    return;
  }
  assertComplete(config);
  for (const read of reads) decodableRegions(read, config);
}

export async function merge(job: Job, reads: readonly Dump[], request: MergeRequest): Promise<MergeResult> {
  check(reads, request);
  const { config, output, sources, force } = request;
  const sizes = reads.map(({ size }) => size);
  const size = Math.max(...sizes);

  async function fill(image: PendingFile, list?: PendingFile): Promise<MergeResult> {
    const csv = list && new TextBuffer(list);
    const ledger = new MergeLedger(reads, csv);
    const merged = job.inOrder(mergePieces(sizes, config), ({ layout, start, end }) =>
      job.task('mergePiece', {
        reads,
        shared: shareLayout(layout),
        overrides: config?.blockOverrides,
        length: end - start,
        output: image.at(start),
      }),
    );
    for await (const [piece, findings] of merged) {
      ledger.add(piece, findings);
      image.flushAhead();
      await csv?.flush();
      job.progress('Merging', piece.end, size);
    }
    await job.race(Promise.all([image.seal(), list?.seal()]));
    const result = ledger.result();
    const findings = [
      ...reads.flatMap((read) => read.findings),
      ...plainImageFindings(reads[0].spec),
      ...(await checkImage(job, image, reads[0], config)),
      ...mergeFindings(result, ledger.tally),
    ];
    return { path: image.path, size, ...result, findings };
  }

  const rules = { force, inputs: inputsOf(request, ...reads) };
  return writeWhole(sources === undefined ? [output] : [output, sources], rules, fill);
}
