/** Writes a dump's raw pages with their flips undone. */
import { InputError } from '../../../../core/errors';
import { assertComplete } from '../../../../core/layout/check';
import type { RepairResult } from '../../../../core/results/image';
import { extentOf, ownedRegions, wholePages } from '../../../../core/volume';
import { writeWhole } from '../../output/write';
import type { Job } from '../../pool/job';
import type { ImageRequest, ScanOptions } from '../../requests';
import type { Dump } from '../../source';
import { checksumTotals } from '../content';
import { plainImageFindings } from '../findings';
import { inputsOf } from '../inputs';
import { PartitionTally } from '../partition-tally';
import { decodableRegions, hearContent, slicesOfAll, summarize } from '../scan';
import { ImageWriter } from './image-writer';

export async function repair(
  job: Job,
  given: Dump,
  request: ImageRequest & Pick<ScanOptions, 'rescue'>,
): Promise<RepairResult> {
  assertComplete(request.config);
  const all = decodableRegions(given, request.config);
  const owned = ownedRegions(all);
  if (owned.length === 0) throw new InputError('No partition of the config lies within the dump.');
  // Partitions past the dump's end own nothing, but the result tells of them.
  const regions = [...owned, ...all.filter(({ pageCount }) => pageCount === 0)];

  const rules = { force: request.force, inputs: inputsOf(request, given) };
  return writeWhole([request.output], rules, async (file) => {
    const { dump, tallies: heard } = await hearContent(job, given, request.config, {
      rescue: request.rescue,
    });
    const image = new ImageWriter(job, file, { start: 0, end: dump.size });
    const tallies = regions.map((region) => new PartitionTally(dump, region, request.config.blockOverrides));
    const repaired = job.inOrder(slicesOfAll(tallies), ({ tally, range }) => {
      const output = file.at(extentOf({ ...tally.region, ...range }).start);
      return job.task('repairSlice', { ...tally.slice(range), output });
    });
    for await (const [{ tally, range }, findings] of repaired) {
      const bytes = extentOf({ ...tally.region, ...range });
      tally.add(range, findings);
      image.claim(bytes);
      job.progress('Repairing', bytes.end, dump.size);
    }
    await image.fill(dump);
    const summary = await summarize(job, dump, tallies, 'copied');
    summary.findings.push(
      ...heard.flatMap(({ content, region }) => content?.findings(region) ?? []),
      ...plainImageFindings(dump.spec),
    );
    const pages = wholePages(all[0].layout.geometry, dump.size).pageCount;
    return { ...(await image.finish()), pages, ...summary, checksums: checksumTotals(heard) };
  });
}
