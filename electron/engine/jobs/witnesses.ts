/** What speaks against decoded partitions as wholes: a failed read, a wrong layout, or markers that cannot be true. */
import { assess, finding, type Finding } from '../../../core/findings';
import { BLOCK_HEALTHS } from '../../../core/results/chip-map';
import { failureFindings } from '../../../core/results/decoding';
import { partitionPlan } from '../../../core/volume';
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
  if (found?.severity === 'fault') return [found];

  const findings = found ? [found] : [];
  for await (const [tally, cut] of job.inOrder(tallies, (each) => job.race(blankTail(job, each)))) {
    if (cut) findings.push(cut);
    tally.isDiscredited ||= cut !== undefined;
  }
  return findings;
}

/** Asked only of a partition that the ECC is content with, where nothing else would explain missing content. */
async function blankTail(job: Job, tally: PartitionTally): Promise<Finding | undefined> {
  const { region, content, map } = tally;
  const { uncorrectable, erased } = tally.tally.codewords;
  const isInPlace = !region.order || ['keep', 'skip'].includes(region.order.scheme);
  if (!content || !isInPlace || uncorrectable > 0 || erased === 0) return undefined;
  const healths = Array.from(map.health, (code) => BLOCK_HEALTHS[code]);
  const lastBlock = healths.findLastIndex((health) => ['clean', 'corrected', 'worn'].includes(health));
  if (lastBlock < 0) return undefined;
  const badBlocksAfter = healths.slice(lastBlock + 1).filter((health) => health !== 'erased').length;
  const plan = partitionPlan({ ...region, order: undefined });
  const cut = await job.task('findCutContent', { ...tally.slice(region), plan, lastBlock, badBlocksAfter });
  if (!cut) return undefined;
  const page = region.firstPage + cut.page;
  const place = {
    partition: region.partition.name,
    page,
    block: Math.floor(page / region.layout.geometry.pagesPerBlock),
  };
  return finding('blank-tail', { format: cut.format }, place);
}
