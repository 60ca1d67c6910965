import { sentenceOf } from '../../../core/findings';
import { describeForm, STORED_SETTINGS, storedForm, type DumpForm } from '../../../core/input';
import { exportsPartOfPage, rawBlockSize, rawPageSize } from '../../../core/layout/layout';
import type { Geometry, Layout } from '../../../core/layout/model';
import { bitLength } from '../../../core/layout/ranges';
import { formatCount, formatOdds, countOf } from '../../../core/results/format';
import type { PartitionScan } from '../../../core/results/scan';
import type { Warning } from '../../../core/results/warning';
import type { Job } from '../pool/job';
import type { Region } from '../../../core/volume';
import type { Dump } from '../source';
import type { PartitionTally } from './partition-tally';
import { byLayout, countBadBlocks, failsThroughout } from './plausibility';

/** Fewer corrections at the limit than this are no pattern. */
const FEWEST_AT_LIMIT = 4;

export async function scanWarnings(
  job: Job,
  dump: Dump,
  tallies: readonly PartitionTally[],
): Promise<Warning[]> {
  return [
    ...formWarnings(dump),
    ...cutShort(dump.size, tallies[0].region.layout.geometry),
    ...tallies.flatMap((tally) => {
      const scan = tally.result();
      return [...regionWarnings(tally.region), ...nothingDecodes(scan), ...correctionsAtLimit(scan)];
    }),
    ...(await blockWarnings(job, tallies)),
  ];
}

export async function blockWarnings(job: Job, tallies: readonly PartitionTally[]): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [layout, ofLayout] of byLayout(tallies)) {
    warnings.push(...tooManyBadBlocks(layout, ofLayout));
    if (layout.badBlockTable) warnings.push(...(await tableWarnings(job, ofLayout)));
  }
  return warnings;
}

export function formWarnings(dump: Dump): Warning[] {
  return dump.findings.map((found) => ({ code: 'dump-form', message: sentenceOf(found) }));
}

/** For an image that is written from, or with the config of, a dump of this form. */
export function plainImageWarnings(form: DumpForm = {}): Warning[] {
  const used = STORED_SETTINGS.filter(({ key }) => form[key]);
  if (used.length === 0) return [];
  const [flags, keys] = [used.map(({ flag }) => flag), used.map(({ configKey }) => configKey)];
  const message =
    `The image holds the bytes as on the chip, not with ${describeForm(storedForm(form) ?? {}).join(' and ')}. ` +
    `Read it without ${flags.join(' and ')}, and with a config that lacks ${keys.join(' and ')}.`;
  return [{ code: 'plain-image', message }];
}

export function cutShort(dumpSize: number, geometry: Geometry): Warning[] {
  const strayBytes = dumpSize % rawPageSize(geometry);
  if (strayBytes > 0) {
    const message =
      `The dump ends ${countOf(strayBytes, 'byte')} into a page of ${geometry.pageSize}+${geometry.oobSize}. ` +
      'That last page is not decoded, and every whole page is. If the dump is complete, check the page ' +
      'and OOB sizes, and whether it has a header or a trailer.';
    return [{ code: 'cut-page', message }];
  }
  const lastPages = (dumpSize % rawBlockSize(geometry)) / rawPageSize(geometry);
  if (lastPages === 0) return [];
  const message = `The last block is cut short: it has ${lastPages} of ${geometry.pagesPerBlock} pages. Every whole page is used.`;
  return [{ code: 'cut-block', message }];
}

export function regionWarnings(region: Region): Warning[] {
  return [...clamped(region), ...partOfPage(region)];
}

function partOfPage({ partition, layout }: Region): Warning[] {
  if (!exportsPartOfPage(layout)) return [];
  const message =
    `Only part of each page is user data in "${partition.name}": ${formatCount(bitLength(layout.user) >> 3)} of ` +
    `${formatCount(layout.geometry.pageSize)} bytes. That is usual for boot formats. Otherwise the layout lacks codewords.`;
  return [{ code: 'part-of-page', message, partition: partition.name }];
}

function clamped({ partition, layout, clamped, firstPage, pageCount }: Region): Warning[] {
  if (!clamped) return [];
  const lastBlock = Math.floor((firstPage + pageCount - 1) / layout.geometry.pagesPerBlock);
  const message =
    pageCount === 0
      ? `Partition "${partition.name}" starts at block ${partition.startBlock}, past the end of the dump, so it is empty.`
      : `Partition "${partition.name}" runs to block ${partition.endBlock}, past the end of the dump. ` +
        `It is clamped to the ${countOf(pageCount, 'page')} that are there, up to block ${lastBlock}.`;
  return [{ code: 'clamped', message, partition: partition.name }];
}

function nothingDecodes(scan: PartitionScan): Warning[] {
  const { clean, corrected, uncorrectable } = scan.codewords;
  if (!failsThroughout(scan, uncorrectable)) return [];
  const message =
    `${clean + corrected > 0 ? 'Almost nothing' : 'Nothing'} in "${scan.name}" decodes: ${formatCount(uncorrectable)} of ` +
    `${countOf(clean + corrected + uncorrectable, 'written codeword')} failed. The layout is probably wrong.`;
  return [{ code: 'nothing-decodes', message, partition: scan.name }];
}

function correctionsAtLimit(scan: PartitionScan): Warning[] {
  const { clean, corrected, uncorrectable } = scan.codewords;
  const atLimit = scan.correctedAtLimit;
  // With t = 1 every correction is at the limit, so only their share of all written codewords tells. Wear brings
  // two flips, which such a code mostly detects, long before the three that fool it.
  const share = scan.strength === 1 && uncorrectable === 0 ? 0.25 : 0.05;
  const many = atLimit >= share * (clean + corrected) || (scan.strength !== 1 && atLimit >= 0.2 * corrected);
  if (atLimit < FEWEST_AT_LIMIT || !many) return [];
  const message =
    `In "${scan.name}", ${formatCount(atLimit)} of ${countOf(corrected, 'correction')} sit at the limit of ` +
    `${scan.code} (t = ${scan.strength}), where wrong ones hide: a codeword with more flips passes as good ` +
    `with odds of ${formatOdds(scan.falseAcceptOdds ?? 0)}. Read the chip again and merge the reads.`;
  return [{ code: 'corrections-at-limit', message, partition: scan.name }];
}

function tooManyBadBlocks({ name, marker }: Layout, tallies: readonly PartitionTally[]): Warning[] {
  const { bad, blocks, isPlausible } = countBadBlocks(tallies);
  if (!marker || isPlausible) return [];
  const message =
    `Too many blocks look bad: ${formatCount(bad)} of ${formatCount(blocks)}. The bad-block marker of layout ` +
    `"${name}" (byte ${marker.offset}) is probably in the wrong position, and skipping these blocks ` +
    'would drop good data.';
  return [{ code: 'too-many-bad-blocks', message }];
}

async function tableWarnings(job: Job, tallies: readonly PartitionTally[]): Promise<Warning[]> {
  const badBlocks = [...new Set(tallies.flatMap((tally) => tally.result().badBlocks))].sort((a, b) => a - b);
  const messages = await job.task('tableWarnings', { ...tallies[0].slice(tallies[0].region), badBlocks });
  return messages.map((message) => ({ code: 'bad-block-table', message }));
}
