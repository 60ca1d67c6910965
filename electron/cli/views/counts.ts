/** The counts of a scan, an export or a repair, for people. */
import { VERDICT_KINDS, type VerdictKind } from '../../../core/ecc/verdict';
import type { Config } from '../../../core/layout/model';
import { countOf, formatCount, formatOdds } from '../../../core/figures';
import type { PartitionScan, ScanSummary, Tally } from '../../../core/results/scan';
import type { Terminal } from '../terminal/terminal';
import type { Span, Tone } from '../terminal/text';
import { formatBlocks, formatShare, formatSpan } from './figures';

const BAR_WIDTH = 32;
const MOST_BARS = 12;
const VERDICT_TONES: Partial<Record<VerdictKind, Tone>> = { uncorrectable: 'red', unchecked: 'yellow' };

const capitalized = (word: string) => word[0].toUpperCase() + word.slice(1);

function figure(count: number, tone: Tone = 'plain'): Span {
  return [count === 0 ? 'dim' : tone, formatCount(count)];
}

function blocksOf({ firstPage, pageCount, layout }: PartitionScan, config: Config): string {
  const pagesPerBlock = config.layouts.find(({ name }) => name === layout)?.geometry.pagesPerBlock ?? 1;
  const blockAt = (page: number) => Math.floor(page / pagesPerBlock);
  return pageCount === 0 ? 'none' : formatSpan(blockAt(firstPage), blockAt(firstPage + pageCount - 1));
}

function showTable(terminal: Terminal, { partitions, totals }: ScanSummary, config: Config): void {
  const isRare = (kind: VerdictKind) => kind === 'unchecked' || kind === 'rescued';
  const kinds = [...VERDICT_KINDS, 'rescued' as const].filter(
    (kind) => !isRare(kind) || totals.codewords[kind],
  );
  const figures = ({ codewords, correctedBits, erasedBits }: Tally) => [
    ...kinds.map((kind) => figure(codewords[kind] ?? 0, VERDICT_TONES[kind])),
    figure(correctedBits),
    figure(erasedBits),
  ];
  const rows = partitions.map((scan): Span[] => [
    ['bold', scan.name],
    blocksOf(scan, config),
    scan.code ?? 'none',
    ...figures(scan),
  ]);
  terminal.table(
    [...rows, ...(rows.length > 1 ? [[['dim', 'all'] as const, '', '', ...figures(totals)]] : [])],
    ['Partition', 'Blocks', 'Code', ...kinds.map(capitalized), 'Corrected bits', 'Erased bits'],
  );
}

/** Written codewords by their flips, up to the most that were seen. Strong codes share a bar among several counts. */
function showHistogram(terminal: Terminal, histogram: readonly number[]): void {
  const seen = histogram.slice(0, histogram.findLastIndex((count) => count > 0) + 1);
  const step = Math.ceil((seen.length - 1) / MOST_BARS);
  const bars = [{ label: '0', count: seen[0] }];
  for (let flips = 1; flips < seen.length; flips += step) {
    const counts = seen.slice(flips, flips + step);
    bars.push({ label: formatSpan(flips, flips + counts.length - 1), count: counts.reduce((a, b) => a + b) });
  }
  const most = Math.max(...bars.map(({ count }) => count));
  const bar = (count: number) => '█'.repeat(Math.round((BAR_WIDTH * count) / most)) || (count > 0 ? '▏' : '');
  terminal.table(
    bars.map(({ label, count }) => [label, figure(count), ['cyan', bar(count)]]),
    ['Flips', 'Codewords', ''],
  );
}

function showBlocks(terminal: Terminal, { partitions, totals }: ScanSummary): void {
  const bad = partitions.flatMap(({ badBlocks }) => badBlocks);
  const reserved = partitions.flatMap(({ reservedBlocks }) => reservedBlocks);
  if (bad.length > 0) {
    const { badBlockFailures } = totals;
    const failures =
      badBlockFailures > 0 ? ` (${countOf(badBlockFailures, 'failed codeword')}, counted apart)` : '';
    terminal.paragraph('Bad blocks: ', formatBlocks(bad) + failures);
  }
  if (reserved.length > 0) terminal.paragraph('Reserved for the bad-block table: ', formatBlocks(reserved));
}

function showVerdict(terminal: Terminal, { partitions, totals }: ScanSummary): void {
  const { clean, corrected, uncorrectable, erased, rescued = 0 } = totals.codewords;
  const written = clean + corrected + rescued + uncorrectable;
  if (written === 0) {
    terminal.line(erased > 0 ? 'Every codeword is erased.' : 'No codeword was checked.');
    return;
  }
  const odds = Math.max(...partitions.map(({ falseAcceptOdds }) => falseAcceptOdds ?? 0));
  if (odds > 0)
    terminal.line(['dim', `A codeword beyond repair passes as good with odds of ${formatOdds(odds)}.`]);
  terminal.line(
    [uncorrectable > 0 ? 'red' : 'green', `${formatShare((written - uncorrectable) / written)} valid`],
    ` of ${countOf(written, 'written codeword')}, ${countOf(totals.correctedBits, 'bit')} corrected, `,
    rescued > 0 ? `${formatCount(rescued)} rescued, ` : '',
    `${formatCount(uncorrectable)} uncorrectable.`,
  );
}

function showChecksums(terminal: Terminal, { checksums }: ScanSummary): void {
  const { held = 0, failed = 0, traces = 0 } = checksums ?? {};
  if (held + failed === 0) return;
  terminal.line(
    [failed > 0 ? 'red' : 'green', `${formatCount(held)} of ${countOf(held + failed, 'checksum')}`],
    ' in the content hold.',
    [
      'dim',
      traces > 0 ? ` ${formatCount(traces)} more belong to writes that were cut short or retired.` : '',
    ],
  );
}

export function showCounts(terminal: Terminal, summary: ScanSummary, config: Config): void {
  showTable(terminal, summary, config);
  if (summary.totals.codewords.corrected > 0) {
    terminal.line();
    showHistogram(terminal, summary.totals.histogram);
  }
  terminal.line();
  showBlocks(terminal, summary);
  showChecksums(terminal, summary);
  showVerdict(terminal, summary);
}
