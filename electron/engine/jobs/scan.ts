import { InputError } from '../../../core/errors';
import type { Fate } from '../../../core/findings';
import { assertDecodable } from '../../../core/layout/check';
import { rawBlockSize, rawPageSize } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { type ChipMap, emptyChipMap, overlayChipMap } from '../../../core/results/chip-map';
import {
  blocksOf,
  endPage,
  ownedRegions,
  type PageRange,
  type Region,
  selectRegions,
  totalBytes,
} from '../../../core/volume';
import type { Estimate, ScanResult, ScanSummary } from '../../../core/results/scan';
import { scaleTally, sumTallies } from '../../../core/results/tally';
import { type Job, throttle } from '../pool/job';
import { shareLayout } from '../worker/shared-layout';
import { slicesOf } from '../slices';
import type { ScanOptions } from '../requests';
import type { Dump } from '../source';
import { checkImages, checksumTotals, rescueAll } from './content';
import { ContentTally } from './content-tally';
import { scanFindings } from './findings';
import { PartitionTally } from './partition-tally';

/** The regions to decode, or the reason why they cannot be. */
export function decodableRegions(dump: Dump, config: Config, names?: readonly string[]): Region[] {
  const regions = selectRegions(config, dump.size, names);
  if (regions.length === 0) throw new InputError('The config has no partitions. Add one.');
  for (const layout of new Set(regions.map(({ layout }) => layout))) {
    assertDecodable(layout);
    const { pageSize, oobSize } = layout.geometry;
    if (dump.size < rawPageSize(layout.geometry)) {
      throw new InputError(
        `${dump.files[0].path} holds ${dump.size} bytes, which is less than one page of ${pageSize}+${oobSize}. ` +
          'Check the file, and the page and OOB sizes.',
      );
    }
  }
  return regions;
}

export async function scan(job: Job, dump: Dump, config: Config, options: ScanOptions): Promise<ScanResult> {
  const heard = await hearContent(job, dump, config, options);
  return {
    ...(await summarize(job, heard.dump, heard.tallies)),
    map: wholeChipMap(dump, heard.tallies),
    rescues: heard.dump.rescues,
  };
}

/** A pass over the partitions, and a second one if something could be rescued. The dump then has the rescues. */
export async function hearContent(job: Job, dump: Dump, config: Config, options: ScanOptions) {
  const tallies = await tallyAll(job, dump, config, options);
  const rescued = options.rescue === false ? undefined : await rescueAll(job, dump, tallies);
  return rescued
    ? { dump: rescued, tallies: await tallyAll(job, rescued, config, options) }
    : { dump, tallies };
}

/** The dump with whatever can be rescued in these partitions. The content is looked at only where the ECC is in doubt. */
export async function withRescues(
  job: Job,
  dump: Dump,
  config: Config,
  partitions?: readonly string[],
): Promise<Dump> {
  const inDoubt = await partitionsInDoubt(job, dump, config, partitions);
  if (inDoubt.length === 0) return dump;
  return (await rescueAll(job, dump, await tallyAll(job, dump, config, { partitions: inDoubt }))) ?? dump;
}

async function partitionsInDoubt(job: Job, dump: Dump, config: Config, partitions?: readonly string[]) {
  const regions = decodableRegions(dump, config, partitions);
  // No pass is needed to learn that pages without codewords are unchecked.
  if (regions.every(({ layout, pageCount }) => layout.codewords.length === 0 && pageCount > 0))
    return regions.map(({ partition }) => partition.name);
  return (await tallyAll(job, dump, config, { partitions, content: false }))
    .filter(
      ({ tally }) => tally.codewords.uncorrectable + tally.codewords.unchecked + tally.correctedAtLimit > 0,
    )
    .map(({ region }) => region.partition.name);
}

async function tallyAll(
  job: Job,
  dump: Dump,
  config: Config,
  options: ScanOptions,
): Promise<PartitionTally[]> {
  const regions = decodableRegions(dump, config, options.partitions);
  const tallies = PartitionTally.forAll(dump, regions, config.blockOverrides);
  for (const tally of options.content === false ? [] : tallies) tally.content = new ContentTally();
  options.onUpdate?.({ blocks: wholeChipMap(dump, tallies), totals: totalsOf(tallies) });

  const total = totalBytes(regions);
  const updateIsDue = throttle();
  let done = 0;
  let blocksSent = 0;
  const decoded = job.inOrder(slicesOfAll(tallies), ({ tally, range }) =>
    job.task('decodeSlice', tally.slice(range)),
  );
  for await (const [{ tally, range }, findings] of decoded) {
    const { region, map } = tally;
    tally.add(range, findings);
    done += range.pageCount * rawPageSize(region.layout.geometry);
    job.progress('Scanning', done, total);

    const finished = endPage(range) === endPage(region);
    if (!options.onUpdate || !(finished || updateIsDue())) continue;
    const { firstBlock, blockCount } = blocksOf(range, region.layout.geometry);
    const reached = firstBlock + blockCount - map.firstBlock;
    options.onUpdate({ blocks: tally.ownMap(blocksSent, reached), totals: totalsOf(tallies) });
    // The slice may have ended inside its last block, which is therefore sent again.
    blocksSent = finished ? 0 : reached - 1;
  }
  await checkImages(job, dump, config, tallies);
  return tallies;
}

export function* slicesOfAll(
  tallies: PartitionTally[],
): Generator<{ tally: PartitionTally; range: PageRange }> {
  for (const tally of tallies) {
    for (const range of slicesOf(tally.region, tally.region.layout.geometry)) yield { tally, range };
  }
}

/** `fate` is what the job does with damaged data, if it writes any. */
export async function summarize(
  job: Job,
  dump: Dump,
  tallies: readonly PartitionTally[],
  fate?: Fate,
): Promise<ScanSummary> {
  const findings = await scanFindings(job, dump, tallies, fate);
  const partitions = tallies.map((tally) => tally.result());
  return { partitions, totals: totalsOf(tallies), checksums: checksumTotals(tallies), findings };
}

const totalsOf = (tallies: readonly PartitionTally[]) => sumTallies(tallies.map(({ ownTally }) => ownTally));

export function wholeChipMap(dump: Dump, tallies: readonly PartitionTally[]): ChipMap {
  const { geometry } = tallies[0].region.layout;
  const pages = Math.floor(dump.size / rawPageSize(geometry));
  const map = emptyChipMap(Math.ceil(pages / geometry.pagesPerBlock), rawBlockSize(geometry));
  for (const tally of tallies) overlayChipMap(map, tally.ownMap());
  return map;
}

export async function estimate(job: Job, dump: Dump, config: Config): Promise<Estimate> {
  const regions = decodableRegions(dump, config);
  const samples = await job.task('samplePartitions', {
    dump,
    parts: regions.map(({ layout, firstPage, pageCount }) => ({
      shared: shareLayout(layout),
      range: { firstPage, pageCount },
    })),
    overrides: config.blockOverrides,
  });
  const sampleOf = new Map(regions.map(({ partition }, i) => [partition, samples[i]]));
  const scaled = ({ partition, pageCount }: Region) => {
    const { tally, pages } = sampleOf.get(partition) as (typeof samples)[number];
    return scaleTally(tally, pageCount / Math.max(1, pages));
  };
  return {
    partitions: regions.map((region) => ({ name: region.partition.name, ...scaled(region) })),
    totals: sumTallies(ownedRegions(regions).map(scaled)),
    sampledPages: samples.reduce((sum, { pages }) => sum + pages, 0),
    totalPages: regions.reduce((sum, { pageCount }) => sum + pageCount, 0),
  };
}
