import { countOf, formatCount } from '../figures';
import { assess, type Finding, sentenceOf } from '../findings';
import type { FileCounts } from '../results/files';
import type { Tally } from '../results/scan';
import type { Case, Step, StepOption } from './model';

/** The parts of any operation's result that a step records. */
export interface StepResult {
  readonly findings?: readonly Finding[];
  readonly totals?: Tally;
  readonly counts?: FileCounts;
  readonly files?: object;
  readonly path?: string;
  readonly sha256?: string | null;
  readonly reports?: { readonly json: string };
  readonly reportSha256?: string;
}

const isWord = (value: unknown) => typeof value === 'string' || typeof value === 'number';

/** The options that a user could have typed. A dump or a config is recorded once, in the case itself. */
function typedOptions(options: object): Step['options'] {
  const isTyped = (value: unknown): value is StepOption =>
    Array.isArray(value) ? value.every(isWord) : isWord(value) || typeof value === 'boolean';
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => key !== 'dump' && isTyped(value)),
  );
}

function describeTotals({ codewords, correctedBits }: Tally): string {
  const valid = countOf(codewords.clean + codewords.corrected, 'valid codeword');
  return `${valid}, ${formatCount(codewords.uncorrectable)} uncorrectable, ${countOf(correctedBits, 'bit')} corrected.`;
}

function describeFiles({ live }: FileCounts): string {
  const present = Object.entries(live).filter(([, count]) => count > 0);
  return `Files: ${present.map(([verdict, count]) => `${formatCount(count)} ${verdict}`).join(', ') || 'none'}.`;
}

function outputOf({ reports, reportSha256, path, sha256 }: StepResult): Step['output'] {
  if (reports) return { path: reports.json, sha256: reportSha256 ?? null };
  return path === undefined ? undefined : { path, sha256: sha256 ?? null };
}

/** The case with one more step: an operation that has just ended, with its options and its result. */
export function withStep<Kept extends Case>(
  kept: Kept,
  operation: string,
  options: object,
  result: StepResult,
  time = new Date(),
): Kept {
  const { findings = [], totals, files } = result;
  const counts = files && 'counts' in files ? (files.counts as FileCounts) : result.counts;
  const step: Step = {
    time: time.toISOString(),
    examiner: kept.examiner,
    operation,
    options: typedOptions(options),
    verdict: assess(findings).verdict,
    results: [
      ...(totals ? [describeTotals(totals)] : []),
      ...(counts ? [describeFiles(counts)] : []),
      ...findings.filter(({ severity }) => severity !== 'hint').map((found) => sentenceOf(found)),
    ],
    output: outputOf(result),
  };
  return { ...kept, steps: [...kept.steps, step] };
}
