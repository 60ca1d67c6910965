import { flakyLines, foreignReads, type MergeTally } from '../../../../core/merge/tally';
import { countOf, formatCount, formatOdds } from '../../../../core/results/format';
import type { Warning } from '../../../../core/results/warning';
import type { Dump } from '../../source';
import { formWarnings } from '../warnings';

const NOTEWORTHY_ODDS = 1e-3;

export function mergeWarnings(reads: readonly Dump[], tally: MergeTally): Warning[] {
  const paths = reads.map(({ files }) => files[0].path);
  const foreign = foreignReads(tally).map((read): Warning => {
    const message =
      `${paths[read]} and ${paths[0]} do not look like reads of the same chip: they hold different data in ` +
      `${formatCount(tally.reads[read].foreignPages)} of ${countOf(tally.writtenPages, 'written page')}. ` +
      'The result may mix two chips, or two states of one.';
    return { code: 'different-chips', message };
  });
  const contradicting = tally.reads.flatMap(({ contradictions }, read): Warning[] => {
    if (contradictions === 0 || foreign.length > 0) return [];
    const message =
      `${paths[read]} holds other valid data than the result in ${countOf(contradictions, 'codeword')}, so these ` +
      'may not be reads of the same chip, or it was written to between them.';
    return [{ code: 'different-chips', message }];
  });
  const flaky = flakyLines(tally).map(({ read, line, flips, typicalFlips }): Warning => {
    const message =
      `Data line I/O${line} (bit ${line % 8}) is flaky in ${paths[read]}: it flipped ${countOf(flips, 'bit')}, ` +
      `against ${formatCount(typicalFlips)} on a typical line. Check the reader's contact with that pin.`;
    return { code: 'flaky-line', message };
  });
  return [
    ...reads.flatMap(formWarnings),
    ...repeated(paths),
    ...differentSizes(reads),
    ...foreign,
    ...contradicting,
    ...flaky,
    ...unconfirmed(tally),
    ...tied(tally),
  ];
}

function repeated(paths: readonly string[]): Warning[] {
  return [...new Set(paths.filter((path, i) => paths.indexOf(path) < i))].map((path) => ({
    code: 'repeated-read',
    message: `${path} is named more than once, so its errors outvote the other reads.`,
  }));
}

function differentSizes(reads: readonly Dump[]): Warning[] {
  if (reads.every(({ size }) => size === reads[0].size)) return [];
  const sizes = reads.map(({ files, size }) => `${files[0].path} has ${countOf(size, 'byte')}`).join(', ');
  const message =
    `The reads differ in size, so they may not be of the same chip: ${sizes}. They are lined up at their ` +
    'starts, and each takes part as far as it goes.';
  return [{ code: 'different-sizes', message }];
}

/** The image has its flips undone, so a later scan can no longer tell. */
function unconfirmed({ unconfirmed: count, unconfirmedOdds: odds }: MergeTally): Warning[] {
  if (count * odds < NOTEWORTHY_ODDS) return [];
  const message =
    `For ${countOf(count, 'codeword')}, the code was at its limit and no second read confirms the result. A codeword ` +
    `beyond repair passes as good with odds of ${formatOdds(odds)}. One more read would help.`;
  return [{ code: 'corrections-at-limit', message }];
}

function tied({ tiedBits }: MergeTally): Warning[] {
  if (tiedBits === 0) return [];
  const message =
    `The reads are evenly split on ${countOf(tiedBits, 'bit')} that no code protects, so the first read ` +
    'decides there. One more read would break the tie.';
  return [{ code: 'tied-bits', message }];
}
