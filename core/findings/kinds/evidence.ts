/** Whether a dump and the files made from it are what was recorded. */
import { formatCount } from '../../figures';
import { type Algorithm, ALGORITHM_NAMES } from '../../hashes';
import { kind } from '../kind';

interface Acquisition {
  algorithm: Algorithm;
  expected: string;
  source: string | null;
}

const acquired = ({ algorithm, source }: Acquisition) =>
  `the ${ALGORITHM_NAMES[algorithm]} ${source === null ? 'that was given' : `in ${source}`}`;

export const DIFFERENCE = { code: 'not-as-recorded', severity: 'fault', verdict: 'differs' } as const;

export const EVIDENCE_KINDS = {
  'acquisition-matches': kind<Acquisition>({
    code: 'acquisition-hash',
    severity: 'note',
    say: (facts) => `The dump has its acquisition hash, ${acquired(facts)}.`,
  }),

  'acquisition-differs': kind<Acquisition & { found: string }>({
    ...DIFFERENCE,
    code: 'acquisition-hash',
    say: (facts, { file }) =>
      `${file} does not match its acquisition hash: ${acquired(facts)} is ${facts.expected}, and the file's is ` +
      `${facts.found}. It has changed since, or is another dump.`,
  }),

  'acquisition-unreadable': kind<{ source: string }>({
    code: 'acquisition-hash',
    severity: 'warning',
    say: ({ source }, { file }) => `${source} gives no hash of ${file}, so it was not checked.`,
  }),

  'dump-not-at-hand': kind({
    severity: 'warning',
    say: (_, { file, option }) =>
      `The dump is not at hand: ${file} was not found, so nothing was checked against it. Name it with ${option('dump')}.`,
  }),

  'other-size': kind<{ size: number; recorded: number }>({
    ...DIFFERENCE,
    say: ({ size, recorded }, { file }) =>
      `${file} differs: it has ${formatCount(size)} bytes, and ${formatCount(recorded)} were recorded.`,
  }),
};
