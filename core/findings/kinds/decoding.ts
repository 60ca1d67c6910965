/** What the ECC says of a partition. */
import { countOf, formatCount, formatOdds } from '../../figures';
import { kind, type Words } from '../kind';

/** What a job that writes did with damaged data. */
export type Fate = 'withheld' | 'written' | 'copied';

interface Failures {
  failed: number;
  /** Codewords that were checked and not erased. */
  written: number;
  /** Too many to be put down to wear. */
  beyondWear: boolean;
}

function sayFate(fate: Fate | undefined, option: Words['option']): string {
  if (fate === 'withheld') return ` It was not written; ${option('keepGoing')} writes it anyway.`;
  if (fate === 'written') return ' Their bytes are written as they were read, and the report lists them.';
  return fate === 'copied' ? ' They are copied as they were read.' : '';
}

export const DECODING_KINDS = {
  uncorrectable: kind<Failures & { fate?: Fate }>({
    severity: 'fault',
    doubtsLayout: ({ beyondWear }) => beyondWear,
    say: ({ failed, fate }, { partition, option }) =>
      `The strict partition "${partition}" has ${countOf(failed, 'uncorrectable codeword')}.${sayFate(fate, option)}`,
  }),

  'tolerated-failures': kind<Failures>({
    severity: 'warning',
    verdict: 'lost-data',
    doubtsLayout: ({ beyondWear }) => beyondWear,
    say: ({ failed }, { partition }) =>
      `Partition "${partition}" has ${countOf(failed, 'uncorrectable codeword')}, which ecc_strict = false allows.`,
  }),

  'nothing-decodes': kind<Pick<Failures, 'failed' | 'written'>>({
    severity: 'fault',
    verdict: 'wrong-layout',
    say: ({ failed, written }, { partition }) =>
      `${failed < written ? 'Almost nothing' : 'Nothing'} in "${partition}" decodes: ${formatCount(failed)} of ` +
      `${countOf(written, 'written codeword')} failed. The layout is probably wrong.`,
  }),

  'corrections-at-limit': kind<{
    atLimit: number;
    corrected: number;
    code: string;
    strength: number;
    odds: number;
  }>({
    severity: 'warning',
    say: ({ atLimit, corrected, code, strength, odds }, { partition }) =>
      `In "${partition}", ${formatCount(atLimit)} of ${countOf(corrected, 'correction')} sit at the limit of ` +
      `${code} (t = ${strength}), where wrong ones hide: a codeword with more flips passes as good ` +
      `with odds of ${formatOdds(odds)}. Read the chip again and merge the reads.`,
  }),

  'part-of-page': kind<{ userBytes: number; pageSize: number }>({
    severity: 'warning',
    say: ({ userBytes, pageSize }, { partition }) =>
      `Only part of each page is user data in "${partition}": ${formatCount(userBytes)} of ` +
      `${formatCount(pageSize)} bytes. That is usual for boot formats. Otherwise the layout lacks codewords.`,
  }),
};
