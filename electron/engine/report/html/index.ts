import { basename } from 'node:path';
import { describeForm, FILE_SETTINGS } from '../../../../core/input';
import { countOf, formatBlockRuns, formatCount, formatOdds } from '../../../../core/figures';
import type { Layout } from '../../../../core/layout/model';
import { ALGORITHM_NAMES, ALGORITHMS, type Digests } from '../../../../core/hashes';
import type { Tally } from '../../../../core/results/scan';
import { describePacking } from '../../source';
import { type FailedCodeword, HEALTH_LETTERS, type Report } from '../model';
import { chipMapChart, histogramChart } from './charts';
import { damagedFileList, fileSystemList } from './files';
import { layoutChart } from './layout';
import { type Column, type Content, type Markup, markup, table } from './markup';
import { STYLE } from './style';

type Partition = Report['partitions'][number];

/** One page with no script and nothing to fetch. `failures` may be only the first of them. */
export function renderHtml(
  report: Report,
  failures: readonly FailedCodeword[],
  layouts: readonly Layout[],
): string {
  const used = layouts.filter(({ name }) => report.partitions.some(({ layout }) => layout === name));
  const title = basename(report.dump.files[0].path);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: nandscope export report</title>
<style>${STYLE}</style>
</head>
<body>
<header><p class="eyebrow">Export report · nandscope ${report.version}${report.commit && markup` · commit <code>${report.commit}</code>`}</p><h1>${title}</h1></header>
<main>
${outcome(report)}
${report.warnings.map(banner)}
${figures(report.totals)}
${section('Inputs', inputs(report))}
${section('Damaged files', report.files && damagedFileList(report.files))}
${section('Files', report.files && fileSystemList(report.files))}
${section('Outputs', hasImages(report) && outputs(report))}
${section('Layout', used.map(layoutChart))}
${section('Codewords', counts(report))}
${section('Chip map', chipMapChart(report.chipMap))}
${section('Flips per codeword', flips(report))}
${section('Bad blocks', badBlocks(report))}
${section('To repeat this export', repeating(report))}
${section('Uncorrectable codewords', failureList(report, failures))}
${section('Config', markup`<pre>${report.config.text}</pre>`)}
</main>
</body>
</html>
`.source;
}

function section(title: string, content: Content): Content {
  return content && markup`<section><h2>${title}</h2>\n${content}</section>`;
}

function repeating({ command, shell }: Report): Markup {
  return markup`<p>Run this in ${shell === 'cmd' ? "Windows' Command Prompt" : 'a POSIX shell'}, in the folder that holds this export's folder. <code>nandscope verify</code> checks the export without writing anything.</p><pre>${command}</pre>`;
}

/** An extraction of chosen files, or of an image without spare, writes no partition and withholds none. */
function hasImages({ files, options, partitions }: Report): boolean {
  return !files || (!options.only && partitions.some(({ output, code }) => output ?? code));
}

function banner({ severity, message }: Report['warnings'][number]): Markup {
  const [tone, label] =
    severity === 'fault' ? ['loss', 'Fault'] : ['caution', severity === 'warning' ? 'Warning' : 'Note'];
  return markup`<p class="banner ${tone}"><strong>${label}.</strong> ${message}</p>`;
}

function outcome(report: Report): Markup {
  const { partitions, totals, verdict, files } = report;
  const { uncorrectable, unchecked } = totals.codewords;
  const written = partitions.filter(({ output }) => output).length;
  const exported =
    written === partitions.length
      ? `${countOf(written, 'partition')} exported.`
      : `${written} of ${countOf(partitions.length, 'partition')} exported.`;
  const outside = totals.badBlockFailures > 0 ? ' outside bad blocks' : '';
  const counted =
    uncorrectable > 0
      ? `${countOf(uncorrectable, 'codeword')}${outside} could not be corrected.`
      : unchecked > 0
        ? `${countOf(unchecked, 'codeword')} had no ECC to check against. Nothing else failed${outside}.`
        : `Every codeword${outside} was clean, corrected or erased.`;
  const tone = verdict !== 'sound' ? 'loss' : unchecked > 0 ? 'caution' : 'good';
  return markup`<p class="banner ${tone}"><strong>${[files && extracted(files), hasImages(report) && exported].filter(Boolean).join(' ')}</strong> ${counted}</p>`;
}

function extracted({ fileSystems, counts: { live } }: NonNullable<Report['files']>): string {
  const unsound = live.damaged + live.doubtful;
  return `${countOf(fileSystems.length, 'file system')} read, with ${unsound > 0 ? countOf(unsound, 'damaged or doubtful file') : 'no damaged file'}.`;
}

function failed(count: number): Content {
  return count > 0 ? markup`<strong class="alarm">${formatCount(count)}</strong>` : 0;
}

function terms(kind: 'figures' | 'facts', entries: readonly [string, Content][]): Markup {
  const pairs = entries.map(([term, value]) => markup`<dt>${term}</dt><dd>${value}</dd>`);
  return markup`<dl class="${kind}">${kind === 'figures' ? pairs.map((pair) => markup`<div>${pair}</div>`) : pairs}</dl>`;
}

function figures({ codewords, correctedBits, erasedBits }: Tally): Markup {
  return terms('figures', [
    ['Valid codewords', formatCount(codewords.clean + codewords.corrected)],
    ['Bits corrected', formatCount(correctedBits)],
    ['Flips in erased areas', formatCount(erasedBits)],
    ['Uncorrectable', failed(codewords.uncorrectable)],
  ]);
}

function numeric<Row>(title: string, value: (row: Row) => number): Column<Row> {
  return { title, numeric: true, cell: (row) => formatCount(value(row)) };
}

function counts({ partitions, totals }: Report): Markup {
  return table<Tally & { name: string }>(
    [
      { title: 'Partition', cell: ({ name }) => name },
      numeric('Clean', ({ codewords }) => codewords.clean),
      numeric('Corrected', ({ codewords }) => codewords.corrected),
      numeric('Erased', ({ codewords }) => codewords.erased),
      numeric('Unchecked', ({ codewords }) => codewords.unchecked),
      { title: 'Uncorrectable', numeric: true, cell: ({ codewords }) => failed(codewords.uncorrectable) },
      numeric('Failed in bad blocks', ({ badBlockFailures }) => badBlockFailures),
      numeric('Bits corrected', ({ correctedBits }) => correctedBits),
      numeric('Erased flips', ({ erasedBits }) => erasedBits),
    ],
    partitions,
    partitions.length > 1 ? { name: 'Total', ...totals } : undefined,
  );
}

function digest(sha256: string | null): Markup {
  return sha256 ? markup`<code>${sha256}</code>` : markup`<span class="note">not hashed</span>`;
}

function blockSpan({ firstPage, pageCount, geometry: { pagesPerBlock } }: Partition): string {
  if (pageCount === 0) return 'none';
  return `${firstPage / pagesPerBlock}–${Math.floor((firstPage + pageCount - 1) / pagesPerBlock)}`;
}

function outputs({ partitions }: Report): Markup {
  const withheld = ({ missingPages }: Partition) => {
    const cause =
      missingPages > 0 ? 'the dump ends before it does' : 'it is strict and has uncorrectable codewords';
    return markup`<strong class="alarm">Withheld:</strong> ${cause}.`;
  };
  return table<Partition>(
    [
      { title: 'File', cell: ({ name, output }) => output?.file ?? name },
      { title: 'Blocks', numeric: true, cell: blockSpan },
      { title: 'Bytes', numeric: true, cell: ({ output }) => output && formatCount(output.size) },
      { title: 'SHA-256', cell: (row) => (row.output ? digest(row.output.sha256) : withheld(row)) },
    ],
    partitions,
  );
}

function flips({ partitions, totals }: Report): Content {
  const coded = partitions.filter(({ code }) => code !== null);
  if (coded.length === 0) return false;
  const limits = new Set(coded.map(({ strength }) => strength ?? 0));
  const odds = new Map(coded.map(({ code, falseAcceptOdds }) => [code, formatOdds(falseAcceptOdds ?? 0)]));
  return [
    histogramChart(totals.histogram, limits.size === 1 ? [...limits][0] : undefined),
    markup`<p>${formatCount(totals.correctedAtLimit)} of ${countOf(totals.codewords.corrected, 'correction')} used the code's full strength.
A codeword that is damaged beyond repair passes as good with odds of ${[...odds].map(([code, chance]) => `${chance} under ${code}`).join(', and ')}.</p>`,
  ];
}

const listBlocks = (blocks: readonly number[]) => formatBlockRuns(blocks) || 'none';

function badBlocks({ partitions }: Report): Markup {
  const affected = partitions.filter(
    ({ badBlocks, reservedBlocks }) => badBlocks.length + reservedBlocks.length > 0,
  );
  if (affected.length === 0)
    return markup`<p>None found. They are looked for only where a layout names a marker.</p>`;
  const fate = ({ blockMap }: Partition) =>
    (blockMap?.scheme ?? 'keep') === 'keep' ? 'kept, with their failures counted apart' : 'left out';
  const columns: Column<Partition>[] = [
    { title: 'Partition', cell: ({ name }) => name },
    { title: 'Bad blocks, by number', cell: ({ badBlocks }) => listBlocks(badBlocks) },
    { title: 'Reserved for the bad-block table', cell: ({ reservedBlocks }) => listBlocks(reservedBlocks) },
    { title: 'In the output', cell: fate },
  ];
  return table(columns, affected);
}

function describeDump({ form, files }: Report['dump']): string {
  const sideFiles = FILE_SETTINGS.flatMap(({ role, describe }) =>
    files.filter((file) => file.role === role).map(({ path }) => describe(path)),
  );
  return [...describePacking(files), ...sideFiles, ...describeForm(form)].join('; ') || 'plain raw pages';
}

/** The green banner speaks only for what was exported, so the rest of the chip has to be named. */
function coverage({ blocks }: Report['chipMap']): string {
  const outside = [...blocks].flatMap((letter, block) =>
    letter === HEALTH_LETTERS.uncovered ? [block] : [],
  );
  if (outside.length === 0) return `every block of the dump (${formatCount(blocks.length)})`;
  const covered = `${formatCount(blocks.length - outside.length)} of ${countOf(blocks.length, 'block')}`;
  return `${covered}. Outside this export, and not checked: ${formatBlockRuns(outside)}`;
}

function inputs({ dump, config, partitions, options, chipMap }: Report): Markup {
  const sums = (digests: Digests) =>
    ALGORITHMS.filter((each) => digests[each] !== undefined).map(
      (each) =>
        markup`<br>${digests[each] && markup`<small>${ALGORITHM_NAMES[each]}</small> `}${digest(digests[each] ?? null)}`,
    );
  const file = (label: string, digests: Digests) => markup`${label}${sums(digests)}`;
  const geometries = partitions.map(
    ({ geometry: { pageSize, oobSize, pagesPerBlock }, code }) =>
      `${pageSize}+${oobSize} bytes a page, ${pagesPerBlock} pages a block, ${code ?? 'no ECC'}`,
  );
  return terms('facts', [
    ...dump.files.map(({ role, path, size, ...digests }): [string, Content] => [
      role === 'oob' ? 'OOB file' : 'Dump',
      file(`${path} (${countOf(size, 'byte')})`, digests),
    ]),
    ...(dump.acquisition ?? []).map(({ algorithm, expected, source, matches }): [string, Content] => [
      'Acquisition hash',
      markup`${matches ? 'Matches' : markup`<strong class="alarm">Differs from</strong>`} the ${ALGORITHM_NAMES[algorithm]} ${source === null ? 'that was given' : `in ${source}`}<br>${digest(expected)}`,
    ]),
    ['Config', file(config.path ?? `saved with this export as ${config.files[0].file}`, config)],
    ['Form', describeDump(dump)],
    ['Layout', [...new Set(geometries)].join('; ')],
    ['Covers', coverage(chipMap)],
    ['Exported', options.withSpare ? 'user data, with the spare bytes after each page' : 'user data'],
  ]);
}

function failureList({ totals, uncorrectableList }: Report, failures: readonly FailedCodeword[]): Content {
  const total = totals.codewords.uncorrectable + totals.badBlockFailures;
  if (total === 0) return false;
  const offset = (at: number) => markup`${at} <small>0x${at.toString(16)}</small>`;
  const columns: Column<FailedCodeword>[] = [
    { title: 'Partition', cell: ({ partition }) => partition },
    {
      title: 'Block',
      numeric: true,
      cell: ({ block, inBadBlock }) => (inBadBlock ? `${block} (bad)` : block),
    },
    { title: 'Page', numeric: true, cell: ({ page }) => page },
    { title: 'Codeword', numeric: true, cell: ({ codeword }) => codeword + 1 },
    { title: 'Offset in dump', numeric: true, cell: ({ dumpOffset }) => offset(dumpOffset) },
    { title: 'Offset in output', numeric: true, cell: ({ outputOffset: at }) => at !== null && offset(at) },
    { title: 'Bytes', numeric: true, cell: ({ outputLength }) => outputLength },
  ];
  const shown =
    failures.length < total &&
    ` These are the first ${formatCount(failures.length)} of ${formatCount(total)}; ${uncorrectableList?.whole.file ?? 'report.json'} lists them all.`;
  return markup`<p>Where a partition was written, these bytes are as they were read.${shown}</p>${table(columns, failures)}`;
}
