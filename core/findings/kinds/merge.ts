/** Several reads of one chip. A finding about one read has that read's file as its place. */
import { countOf, formatCount, formatOdds } from '../../figures';
import { kind } from '../kind';

export const MERGE_KINDS = {
  unrecovered: kind<{ count: number }>({
    severity: 'fault',
    say: ({ count }) =>
      `${countOf(count, 'codeword')} of strict partitions could not be recovered from these reads.`,
  }),

  'tolerated-unrecovered': kind<{ count: number }>({
    code: 'tolerated-failures',
    severity: 'warning',
    verdict: 'lost-data',
    say: ({ count }) =>
      `${countOf(count, 'codeword')} could not be recovered from these reads, which ecc_strict = false allows.`,
  }),

  'foreign-read': kind<{ firstRead: string; foreignPages: number; writtenPages: number }>({
    code: 'different-chips',
    severity: 'warning',
    say: ({ firstRead, foreignPages, writtenPages }, { file }) =>
      `${file} and ${firstRead} do not look like reads of the same chip: they hold different data in ` +
      `${formatCount(foreignPages)} of ${countOf(writtenPages, 'written page')}. ` +
      'The result may mix two chips, or two states of one.',
  }),

  'contradicting-read': kind<{ codewords: number }>({
    code: 'different-chips',
    severity: 'warning',
    say: ({ codewords }, { file }) =>
      `${file} holds other valid data than the result in ${countOf(codewords, 'codeword')}, so these ` +
      'may not be reads of the same chip, or it was written to between them.',
  }),

  'flaky-line': kind<{ line: number; flips: number; typicalFlips: number }>({
    severity: 'warning',
    say: ({ line, flips, typicalFlips }, { file }) =>
      `Data line I/O${line} (bit ${line % 8}) is flaky in ${file}: it flipped ${countOf(flips, 'bit')}, ` +
      `against ${formatCount(typicalFlips)} on a typical line. Check the reader's contact with that pin.`,
  }),

  'repeated-read': kind({
    severity: 'warning',
    say: (_, { file }) => `${file} is named more than once, so its errors outvote the other reads.`,
  }),

  'different-sizes': kind<{ reads: { path: string; size: number }[] }>({
    severity: 'warning',
    say: ({ reads }) =>
      'The reads differ in size, so they may not be of the same chip: ' +
      `${reads.map(({ path, size }) => `${path} has ${countOf(size, 'byte')}`).join(', ')}. ` +
      'They are lined up at their starts, and each takes part as far as it goes.',
  }),

  'unconfirmed-corrections': kind<{ count: number; odds: number }>({
    code: 'corrections-at-limit',
    severity: 'warning',
    say: ({ count, odds }) =>
      `For ${countOf(count, 'codeword')}, the code was at its limit and no second read confirms the result. A ` +
      `codeword beyond repair passes as good with odds of ${formatOdds(odds)}. One more read would help.`,
  }),

  'merge-layout': kind<{ description: string }>({
    code: 'preset',
    severity: 'note',
    say: ({ description }) => `Merging by the layout that the reads show: ${description}.`,
  }),

  'tied-data': kind<{ bits: number }>({
    code: 'tied-bits',
    severity: 'fault',
    say: ({ bits }) =>
      `The reads are evenly split on ${countOf(bits, 'bit')}, and no code tells which is right. The image has ` +
      "the first read's. Add one more read, or give the layout.",
  }),

  'tied-bits': kind<{ bits: number }>({
    severity: 'warning',
    say: ({ bits }) =>
      `The reads are evenly split on ${countOf(bits, 'bit')} that no code protects, so the first read ` +
      'decides there. One more read would break the tie.',
  }),
};
