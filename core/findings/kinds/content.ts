/** What the checksums of the content say. */
import { countOf } from '../../figures';
import { kind } from '../kind';

interface Failure {
  name: string;
  count: number;
  ecc: 'failed' | 'strained' | 'sound' | 'unchecked';
  codewords: readonly { page: number; codeword: number }[];
}

export const CONTENT_KINDS = {
  'checksum-fails': kind<Failure>({
    severity: 'fault',
    say({ name, count, ecc, codewords }, { partition, block, page, command }) {
      const places = codewords
        .map((each) => `codeword ${each.codeword + 1} of page ${each.page}`)
        .join(' or ');
      const cause = {
        failed: `The cause is ${places || 'missing data'}.`,
        strained: `The ECC has probably miscorrected ${places}: it had more flips than the code can tell. Read the chip again, and run ${command('merge')}.`,
        sound: `The ECC finds nothing wrong there, so either it was written so, or the layout, the block size or the order of the blocks is wrong.`,
        unchecked: 'No code covers those bytes, so they may hold flips. Read the chip with its spare.',
      }[ecc];
      const others = count > 1 ? `, and ${countOf(count - 1, 'more checksum')} in the same way` : '';
      return `In "${partition}", the checksum of the ${name} at page ${page} (block ${block}) fails${others}. ${cause}`;
    },
  }),

  'spare-appended': kind({
    severity: 'note',
    say: (_, { partition, option }) =>
      `"${partition}" is written with each page's spare bytes, since its file system keeps its tags there. ${option('noSpare')} leaves them out.`,
  }),

  rescued: kind<{ codewords: number; bits: number }>({
    severity: 'note',
    say: ({ codewords, bits }) =>
      `Rescued ${[codewords > 0 && countOf(codewords, 'codeword'), bits > 0 && `${countOf(bits, 'bit')} under no code`].filter(Boolean).join(' and ')}. ` +
      'A checksum confirms each, with odds of chance below 1 in a million.',
  }),
};
