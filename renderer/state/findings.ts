/** Findings as the window shows them. */
import { assess, type Finding, sentenceOf, type Verdict, type Words } from '../../core/findings';
import { FORM_SETTINGS } from '../../core/input';
import { layoutOf } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { failureFindings } from '../../core/results/decoding';
import type { Tone } from '../ui';
import type { Results } from './results';

const LABELS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(FORM_SETTINGS.map(({ key, label }) => [key, label])),
  keepGoing: 'Write anyway',
};

/** Where the window does what a command does, unless that is under the command's own name. */
const PLACES: Partial<Record<string, string>> = { partitions: 'The Chip stage', files: 'The Files stage' };

export const inWords = (key: string) =>
  key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, ' $&').toLowerCase();

const WINDOW_WORDS: Words = {
  option: (key, value) => `“${LABELS[key] ?? inWords(key)}${value === undefined ? '' : `: ${value}`}”`,
  command: (name) => PLACES[name] ?? inWords(name),
};

export const VERDICT_TONES: Readonly<Record<Verdict, Tone>> = {
  sound: 'good',
  'lost-data': 'warning',
  differs: 'warning',
  'nothing-found': 'warning',
  'wrong-layout': 'danger',
  'failed-read': 'danger',
};

export const toneOfVerdict = (findings: readonly Finding[]) => VERDICT_TONES[assess(findings).verdict];

export interface Remark {
  readonly message: string;
  readonly tone: Tone;
  readonly place?: Finding['place'];
}

/** Leaves out the failed codewords, which every view already counts. */
export function remarksOn(findings: readonly Finding[]): Remark[] {
  return findings
    .filter(({ code }) => !['uncorrectable', 'unrecovered', 'tolerated-failures'].includes(code))
    .map((found) => ({
      message: sentenceOf(found, WINDOW_WORDS),
      place: found.place,
      tone: found.severity === 'fault' ? 'danger' : found.severity === 'warning' ? 'warning' : 'info',
    }));
}

/** Those of the scan, or until it ends, what the estimate implies. */
export function bestFindings({ exact, estimate }: Results, config: Config): readonly Finding[] | undefined {
  if (exact) return exact.findings;
  return estimate?.partitions.flatMap((counts) => {
    const partition = config.partitions.find(({ name }) => name === counts.name);
    return partition
      ? failureFindings(counts, layoutOf(config, partition), { partition: partition.name })
      : [];
  });
}
