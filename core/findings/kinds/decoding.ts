/** What the ECC says of a partition. */
import { countOf, formatCount, formatOdds } from '../../figures';
import { kind, type Words } from '../kind';
import { type PageFacts, sayPages } from './reads';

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

  'dead-codewords': kind<{ codewords: number[] }>({
    severity: 'fault',
    verdict: 'wrong-layout',
    say: ({ codewords }, { partition }) =>
      `In "${partition}", codeword ${codewords.map((index) => index + 1).join(', ')} of the page fails wherever it ` +
      'is written, while others decode. Wear does not do that, so the layout is probably wrong there.',
  }),

  'likely-miscorrections': kind<{ expected: number; suspects: { page: number; codeword: number }[] }>({
    severity: 'warning',
    say: ({ expected, suspects }, { partition, command }) =>
      `At this chip's rate of flips, about ${Number(expected.toPrecision(2))} of the corrections in "${partition}" ` +
      `are wrong. The likeliest are in pages ${suspects.map(({ page }) => page).join(', ')}. ` +
      `Read the chip again, and ${command('merge')} the reads.`,
  }),

  'pages-without-parity': kind<PageFacts>({
    severity: 'warning',
    say: (pages, { partition }) =>
      `In "${partition}", ${sayPages(pages)} hold data but no parity. They were written raw, or the read broke off ` +
      'within them. Nothing checks their bytes, so they count as uncorrectable and stay as they were read.',
  }),

  'worn-erased': kind<PageFacts>({
    severity: 'note',
    say: (pages, { partition }) =>
      `In "${partition}", erased codewords in ${sayPages(pages)} are worn: they have more zero bits than the code ` +
      'corrects, but too few to be data. They read as FF.',
  }),

  'unchecked-bytes': kind<{ uncheckedBytes: number; userBytes: number }>({
    severity: 'warning',
    say: ({ uncheckedBytes, userBytes }, { partition }) =>
      `In "${partition}", ${formatCount(uncheckedBytes)} of each page's ${formatCount(userBytes)} user bytes are ` +
      'unchecked: no codeword covers them, and the counts leave them out. The layout may lack a codeword.',
  }),

  'part-of-page': kind<{ userBytes: number; pageSize: number }>({
    severity: 'warning',
    say: ({ userBytes, pageSize }, { partition }) =>
      `Only part of each page is user data in "${partition}": ${formatCount(userBytes)} of ` +
      `${formatCount(pageSize)} bytes. That is usual for boot formats. Otherwise the layout lacks codewords.`,
  }),
};
