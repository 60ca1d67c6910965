/** What became of the files, and of the search for a dump's config. */
import { countOf, formatCount } from '../../figures';
import { kind, type Words } from '../kind';

type Fate = 'withheld' | 'written';

function sayFate(fate: Fate | undefined, { option }: Words, subject: string): string {
  if (fate === 'withheld') return ` ${option('keepGoing')} writes ${subject} anyway.`;
  return fate ? ' Bytes that are lost read as zeros.' : '';
}

export const FILE_KINDS = {
  'no-file-system': kind({
    severity: 'fault',
    verdict: 'nothing-found',
    say: (_, { command }) =>
      `No file system or container was found. It may be encrypted or of another kind, or the layout may be wrong. ${command('partitions')} shows what each partition holds.`,
  }),

  'unsound-files': kind<{
    fileSystem: string;
    damaged: number;
    doubtful: number;
    first: string;
    fate?: Fate;
  }>({
    severity: 'fault',
    say({ fileSystem, damaged, doubtful, first, fate }, words) {
      const counts = [
        damaged > 0 && `${formatCount(damaged)} damaged`,
        doubtful > 0 && `${formatCount(doubtful)} doubtful`,
      ];
      const [entries, such] = damaged + doubtful === 1 ? ['entry', ':'] : ['entries', ', such as'];
      const advice = damaged > 0 ? sayFate(fate, words, 'damaged files') : '';
      return `"${fileSystem}" has ${counts.filter(Boolean).join(' and ')} ${entries}${such} ${first}.${advice}`;
    },
  }),

  'unsound-file': kind<{ file: string; verdict: string; reason?: string; ranges: number; fate: Fate }>({
    severity: 'fault',
    say: ({ file, verdict, reason, ranges, fate }, words) =>
      `${file} is ${verdict}${reason ? ` (${reason})` : ` in ${countOf(ranges, 'place')}`}.` +
      (verdict === 'damaged' ? sayFate(fate, words, 'it') : ''),
  }),

  /** Its files tell whether anything that is in use was hit. */
  'damaged-volume': kind<{ fate: Fate }>({
    severity: 'fault',
    say: ({ fate }, { volume, partition, ...words }) =>
      `The image of volume "${volume}" in "${partition}" is damaged.${fate === 'withheld' ? sayFate(fate, words, 'it') : ''}`,
  }),

  'no-hit': kind({ severity: 'fault', verdict: 'nothing-found', say: () => 'The pattern was not found.' }),

  'more-hits': kind<{ most: number }>({
    severity: 'note',
    say: ({ most }, { option }) =>
      `The search stopped after ${countOf(most, 'hit')}. ${option('maxCount')} raises that.`,
  }),

  'took-layout': kind<{
    title: string;
    confidence: string;
    pageSize: number;
    oobSize: number;
    pagesPerBlock: number;
  }>({
    code: 'discovery',
    severity: 'note',
    say: ({ title, confidence, pageSize, oobSize, pagesPerBlock }) =>
      `Took pages of ${pageSize}+${oobSize}, ${pagesPerBlock} to a block, and this layout (${confidence}): ${title}.`,
  }),

  'took-partitions': kind<{ source: string; names: string[] }>({
    code: 'discovery',
    severity: 'note',
    say: ({ source, names }) =>
      `Took ${countOf(names.length, 'partition')} (${source}): ${names.join(', ')}.`,
  }),

  'took-bare-image': kind({
    code: 'discovery',
    severity: 'note',
    say: () =>
      'Took the file as a bare image, with no ECC. Only the checksums of its content can vouch for it.',
  }),

  /** What detection has to say of a dump that it cannot explain. */
  'detection-note': kind<{ note: string }>({ code: 'discovery', severity: 'note', say: ({ note }) => note }),

  'unknown-parity': kind<{ bytes: number }>({
    code: 'no-code',
    severity: 'fault',
    verdict: 'nothing-found',
    say: ({ bytes }, { command }) =>
      `No code was found, although ${bytes} spare bytes of each page look like parity, so no flip is corrected. ${command('detect')} says what was tried.`,
  }),
};
