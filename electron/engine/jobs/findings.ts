/** What a job that decodes a dump has to tell. */
import { assess, type Fate, finding, type Finding } from '../../../core/findings';
import { type DumpForm, STORED_SETTINGS } from '../../../core/input';
import { exportsPartOfPage, rawBlockSize, rawPageSize } from '../../../core/layout/layout';
import type { Geometry, Layout } from '../../../core/layout/model';
import { bitLength } from '../../../core/layout/ranges';
import { orderFindings } from '../../../core/results/block-map';
import { coverageFindings, failureFindings, limitFindings } from '../../../core/results/decoding';
import { signFindings } from '../../../core/results/sign-findings';
import { countsFromChip, type Region } from '../../../core/volume';
import type { Job } from '../pool/job';
import { capturedAt, type Dump } from '../source';
import type { PartitionTally } from './partition-tally';
import { byLayout, countBadBlocks } from './plausibility';
import { hearWitnesses } from './witnesses';

export async function scanFindings(
  job: Job,
  dump: Dump,
  tallies: readonly PartitionTally[],
  fate?: Fate,
): Promise<Finding[]> {
  const ofRead = await hearWitnesses(job, dump, tallies);
  // What a failed read does to the codewords is no news, and would point away from the cause.
  const isExplained = assess(ofRead.filter(({ place }) => !place.partition)).verdict === 'failed-read';
  return [
    ...dump.findings,
    ...ofRead,
    ...placeFindings(dump, tallies),
    ...endFindings(dump.size, tallies[0].region.layout.geometry),
    ...tallies.flatMap((tally) => {
      const scan = tally.result();
      const { region, signs } = tally;
      const failures = failureFindings(scan, region.layout, { partition: scan.name, fate, signs });
      if (isExplained) return failures.filter(({ kind }) => kind !== 'nothing-decodes');
      return [
        ...regionFindings(region, fate),
        ...failures,
        ...signFindings(scan, signs, region.layout),
        ...limitFindings(scan),
        ...(tally.content?.findings(tally.region) ?? []),
      ];
    }),
    ...rescueFindings(dump),
    ...orderFindings(tallies.map(({ region }) => region)),
    ...(isExplained ? [] : await blockFindings(job, tallies)),
  ];
}

export function rescueFindings({ rescues = [] }: Dump): Finding[] {
  const bits = rescues.filter(({ codeword }) => codeword === null).length;
  return rescues.length > 0 ? [finding('rescued', { codewords: rescues.length - bits, bits })] : [];
}

export async function blockFindings(job: Job, tallies: readonly PartitionTally[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [layout, ofLayout] of byLayout(tallies)) {
    findings.push(...markerFindings(layout, ofLayout));
    if (layout.badBlockTable) findings.push(...(await tableFindings(job, ofLayout)));
  }
  return findings;
}

/** For an image that is written from, or with the config of, a dump of this form. */
export function plainImageFindings(form: DumpForm = {}): Finding[] {
  const settings = STORED_SETTINGS.filter(({ key }) => form[key]).map(({ key, configKey }) => ({
    key,
    configKey,
  }));
  return settings.length > 0 ? [finding('plain-image', { settings })] : [];
}

/** Opening a workspace puts a capture in its place. A config that is changed afterwards may find it elsewhere. */
function placeFindings(dump: Dump, tallies: readonly PartitionTally[]): Finding[] {
  const [address, partitions] = [capturedAt(dump), tallies.map(({ region }) => region.partition)];
  const isDivided = partitions.length > 1 && countsFromChip({ layouts: [], partitions });
  return address > 0 && isDivided && dump.spec.start === undefined
    ? [finding('capture-misplaced', { address })]
    : [];
}

/** A dump that does not end with a whole block. */
export function endFindings(dumpSize: number, geometry: Geometry): Finding[] {
  const { pageSize, oobSize, pagesPerBlock } = geometry;
  const strayBytes = dumpSize % rawPageSize(geometry);
  if (strayBytes > 0) return [finding('cut-page', { strayBytes, pageSize, oobSize })];
  const pages = (dumpSize % rawBlockSize(geometry)) / rawPageSize(geometry);
  return pages > 0 ? [finding('cut-block', { pages, pagesPerBlock })] : [];
}

export function regionFindings(
  { partition, layout, pageCount, missingPages }: Region,
  fate?: Fate,
): Finding[] {
  const place = { partition: partition.name, layout: layout.name };
  const findings = coverageFindings(layout, partition.name);
  if (missingPages > 0)
    findings.push(finding('cut-partition', { pageCount, missingPages, ...(fate && { fate }) }, place));
  if (exportsPartOfPage(layout)) {
    const facts = { userBytes: bitLength(layout.user) >> 3, pageSize: layout.geometry.pageSize };
    findings.push(finding('part-of-page', facts, place));
  }
  return findings;
}

function markerFindings({ name, marker }: Layout, tallies: readonly PartitionTally[]): Finding[] {
  const { bad, blocks, isPlausible } = countBadBlocks(tallies);
  if (!marker || isPlausible) return [];
  const isSkipped = tallies.some(({ region }) => region.order?.unused.some(({ why }) => why === 'bad'));
  return [
    finding('too-many-bad-blocks', { bad, blocks, markerOffset: marker.offset }, { layout: name }),
    ...(isSkipped ? [finding('too-many-skipped-blocks', { bad, blocks }, { layout: name })] : []),
  ];
}

function tableFindings(job: Job, tallies: readonly PartitionTally[]): Promise<Finding[]> {
  const badBlocks = [...new Set(tallies.flatMap((tally) => tally.result().badBlocks))].sort((a, b) => a - b);
  return job.task('tableFindings', { ...tallies[0].slice(tallies[0].region), badBlocks });
}
