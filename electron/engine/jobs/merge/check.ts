/** Merging mends what differs between reads. What they share, a wrong layout or a failed read, shows only in the result. */
import { assess, type Finding } from '../../../../core/findings';
import type { Config } from '../../../../core/layout/model';
import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import { inspectFile } from '../../source/file';
import { scan } from '../scan';

/** The merge has counted lost codewords itself, and a read may cover only a part of the config. */
const TOLD_BY_MERGE: readonly Finding['kind'][] = ['uncorrectable', 'cut-partition'];

/** The faults that a scan of the written image finds. */
export async function checkImage(
  job: Job,
  image: PendingFile,
  like: Dump,
  config?: Config,
): Promise<Finding[]> {
  const plan = inspectFile(image.temporary, image.path);
  const dump = { ...like, plan, size: plan.size, gaps: [], findings: [] };
  const found = config
    ? (await scan(job, dump, config, { rescue: false })).findings
    : [await job.task('examineRead', { dump })].flatMap((each) => each ?? []);
  return found.filter((each) => assess([each]).status > 0 && !TOLD_BY_MERGE.includes(each.kind));
}
