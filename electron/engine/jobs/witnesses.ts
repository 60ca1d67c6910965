/** What speaks against decoded partitions as wholes: a failed read, a wrong layout, or markers that cannot be true. */
import { assess, type Finding } from '../../../core/findings';
import { failureFindings } from '../../../core/results/decoding';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import type { PartitionTally } from './partition-tally';
import { distrustWrongMarkers } from './plausibility';

const examined = new WeakMap<readonly PartitionTally[], Promise<Finding[]>>();

/** Once all pages are counted, marks the tallies that cannot be trusted. Gives the way in which the read failed. */
export function hearWitnesses(job: Job, dump: Dump, tallies: readonly PartitionTally[]): Promise<Finding[]> {
  const heard = examined.get(tallies) ?? examine(job, dump, tallies);
  examined.set(tallies, heard);
  return heard;
}

async function examine(job: Job, dump: Dump, tallies: readonly PartitionTally[]): Promise<Finding[]> {
  distrustWrongMarkers(tallies);
  const judged = tallies.map((tally) => {
    const { verdict, doubtedLayouts } = assess(failureFindings(tally.tally, tally.region.layout, tally));
    return { tally, isWrong: verdict === 'wrong-layout', isDoubted: doubtedLayouts.length > 0 };
  });
  const isWritten = tallies.some(({ signs }) => signs.passedAt.some((count) => count > 0));
  const { geometry } = tallies[0].region.layout;
  const doubted = judged.find(({ isDoubted }) => isDoubted)?.tally;
  const found =
    (await job.task('examineRead', { dump, geometry, isWritten })) ??
    (doubted && (await job.task('explainFailures', doubted.slice(doubted.region))));
  for (const { tally, isWrong } of judged) {
    const { dropouts, repeats } = tally.signs;
    tally.isDiscredited = isWrong || found?.severity === 'fault' || dropouts.count + repeats.count > 0;
  }
  return found ? [found] : [];
}
