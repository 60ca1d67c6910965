import type { Candidate, Confidence, Detection, GeometryGuess } from '../../../core/detect/result';
import { countOf, formatCount } from '../../../core/figures';
import { presetFlags } from '../../engine/workspace/controller';
import type { Terminal } from '../terminal/terminal';
import type { Tone } from '../terminal/text';
import { formatShare, formatSpan } from './figures';

const INDENT = '   ';
const LABEL_WIDTH = 13;
const MOST_REGIONS = 8;
const TONES: Readonly<Record<Confidence, Tone>> = { proven: 'green', likely: 'yellow', unchecked: 'dim' };

function describeGeometry({
  geometry,
  skip,
  trailer,
  swap,
  clear,
  pagesPerBlockAssumed,
}: GeometryGuess): string {
  return [
    `pages of ${geometry.pageSize}+${geometry.oobSize} bytes${clear ? '' : " (from the file's size alone)"}`,
    `${geometry.pagesPerBlock} pages per block${pagesPerBlockAssumed ? ' (assumed)' : ''}`,
    ...(skip > 0 ? [`a header of ${countOf(skip, 'byte')}`] : []),
    ...(trailer > 0 ? [`${countOf(trailer, 'byte')} after the last page`] : []),
    ...(swap ? [`bytes swapped in ${swap}-bit words`] : []),
  ].join(', ');
}

function describeEvidence({ evidence, confidence }: Candidate): string[] {
  const { decoded, written, distinct, pages, score, histogram } = evidence;
  if (confidence === 'unchecked') return [];
  const flips = histogram.flatMap((count, bits) => (count > 0 ? [`${formatCount(count)} with ${bits}`] : []));
  return [
    `${formatShare(score)}: ${formatCount(decoded)} of ${countOf(written, 'written codeword')} on ` +
      `${countOf(pages, 'page')} decode, ${formatCount(distinct)} of them distinct. Flips: ${flips.join(', ')}.`,
  ];
}

function describeScore({ bits, margin }: Candidate): string[] {
  if (!bits) return [];
  const { total, description, ...explained } = bits;
  const terms = Object.entries(explained).flatMap(([name, value]) =>
    value === 0 ? [] : [`${name} ${formatCount(value)}`],
  );
  const lead =
    margin === undefined
      ? ''
      : ` That is ${countOf(Math.abs(margin), 'bit')} ${margin < 0 ? 'less' : 'more'} than the best other reading.`;
  return [
    `${formatCount(total)} bits: ${terms.join(', ')}, less ${formatCount(description)} to describe it.${lead}`,
  ];
}

function describeRegions({ config: { partitions } }: Candidate): string[] {
  if (partitions.length < 2) return [];
  const more = partitions.length - MOST_REGIONS;
  const shown = partitions.slice(0, MOST_REGIONS).map(({ name, startBlock, endBlock, layout }) => {
    const blocks = endBlock === -1 ? `from ${startBlock}` : formatSpan(startBlock, endBlock);
    return `${name}: blocks ${blocks}, layout ${layout}`;
  });
  return more > 0 ? [...shown, `and ${formatCount(more)} more`] : shown;
}

/** The best candidate in full, and the others by their evidence alone. */
function showCandidate(terminal: Terminal, candidate: Candidate, number: number): void {
  const { title, confidence, preset, proven, inferred, unexplained, notes } = candidate;
  terminal.line();
  terminal.line(['bold', `${number}. ${title}`], '  ', [TONES[confidence], confidence]);
  const facts = {
    preset: preset ? [`-c ${preset.name} ${presetFlags(preset.parameters)}`] : [],
    evidence: describeEvidence(candidate),
    score: describeScore(candidate),
    ...(number > 1 && candidate.margin !== undefined && { inferred: inferred.slice(0, 1) }),
    ...(number === 1 && { regions: describeRegions(candidate), proven, inferred, unexplained, note: notes }),
  };
  for (const [label, sentences] of Object.entries(facts)) {
    sentences.forEach((sentence, index) =>
      terminal.paragraph(['dim', INDENT + (index === 0 ? label : '').padEnd(LABEL_WIDTH)], sentence),
    );
  }
}

export function showDetection(terminal: Terminal, detection: Detection, found: boolean): void {
  const { geometry, candidates, notes, tried } = detection;
  terminal.paragraph(['bold', 'Geometry: '], geometry ? describeGeometry(geometry) : 'not found');
  for (const note of notes) terminal.paragraph(['cyan', 'note: '], note);
  if (!found) for (const attempt of tried) terminal.paragraph(['dim', 'tried: '], attempt);
  candidates.forEach((candidate, index) => showCandidate(terminal, candidate, index + 1));
}
