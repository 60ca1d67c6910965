/** One partition as a stream of bytes. Nothing that is sent can be taken back, so a first pass judges all of it. */
import { InputError } from '../../../../core/errors';
import { assess } from '../../../../core/findings';
import { assertCompleteLayout } from '../../../../core/layout/check';
import { rawPageSize } from '../../../../core/layout/layout';
import type { ExportOptions } from '../../../../core/results/export';
import type { ScanSummary } from '../../../../core/results/scan';
import {
  type OrderedRegion,
  pageRuns,
  type PartitionPlan,
  partitionSize,
  totalBytes,
} from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { ConfigInput } from '../../requests';
import { pagesPerSlice } from '../../slices';
import type { Dump } from '../../source';
import { shareLayout } from '../../worker/shared-layout';
import { checkImages, rescueAll } from '../content';
import { ContentTally } from '../content-tally';
import { checkAcquisition } from '../evidence/dump-hashes';
import { Hasher } from '../evidence/hasher';
import { PartitionTally } from '../partition-tally';
import { orderRegions } from '../plan';
import { decodableRegions, summarize } from '../scan';
import { outputPlans } from '../spare';

type StreamRequest = ConfigInput & ExportOptions;

const slicesOf = (plan: PartitionPlan) => pageRuns(plan, pagesPerSlice(plan.layout.geometry));

async function count(
  job: Job,
  dump: Dump,
  { config }: StreamRequest,
  region: OrderedRegion,
  plan: PartitionPlan,
) {
  const tally = new PartitionTally(dump, region, config.blockOverrides);
  tally.content = new ContentTally();
  const ranges = [...slicesOf(plan)].flatMap((run) => ('pages' in run ? run.pages : []));
  let done = 0;
  for await (const [range, found] of job.inOrder(ranges, (next) =>
    job.task('decodeSlice', tally.slice(next)),
  )) {
    tally.add(range, found);
    job.progress(
      'Checking',
      (done += range.pageCount * rawPageSize(plan.layout.geometry)),
      totalBytes([region]),
    );
  }
  await checkImages(job, dump, config, [tally]);
  return tally;
}

/** After any fault nothing is sent, unless `keepGoing` is set. A pipeline easily loses the exit status. */
export async function streamPartition(
  job: Job,
  given: Dump,
  request: StreamRequest,
  send: (bytes: Uint8Array) => unknown,
): Promise<ScanSummary> {
  const { config, keepGoing } = request;
  const regions = decodableRegions(given, config, request.partitions);
  if (regions.length > 1) {
    const names = regions.map(({ partition }) => partition.name).join(', ');
    throw new InputError(`Standard output takes one partition. Name it with -p: ${names}.`);
  }
  assertCompleteLayout(regions[0].layout);
  const acquired = job.race(checkAcquisition(new Hasher(job), given, request));
  const [region] = await orderRegions(job, given, request, regions);
  const [plan] = await outputPlans(job, given, [region], request);
  const first = await count(job, given, request, region, plan);
  const rescued = request.rescue === false ? undefined : await rescueAll(job, given, [first]);
  const [dump, tally] = rescued
    ? [rescued, await count(job, rescued, request, region, plan)]
    : [given, first];
  const summary = await summarize(job, dump, [tally], keepGoing ? 'written' : 'withheld');
  const findings = [...(request.configFindings ?? []), ...(await acquired), ...summary.findings];
  if (assess(findings).status !== 0 && !keepGoing) return { ...summary, findings };

  const onChip = { dump, shared: shareLayout(plan.layout), overrides: config.blockOverrides };
  const pieces = job.inOrder(slicesOf(plan), (run) =>
    'pages' in run
      ? job.task('readSlice', { ...onChip, range: run.pages })
      : Promise.resolve(new Uint8Array(run.length).fill(0xff)),
  );
  const size = partitionSize(plan);
  for await (const [{ offset, length }, bytes] of pieces) {
    await job.race(Promise.resolve(send(bytes)));
    job.progress('Exporting', offset + length, size);
  }
  return { ...summary, findings };
}
