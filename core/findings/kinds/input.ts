/** A dump's files, and how they fit together. */
import { kind } from '../kind';

const NOTE = { code: 'dump-form', severity: 'note' } as const;

export const INPUT_KINDS = {
  'joined-files': kind<{ count: number }>({
    ...NOTE,
    say: ({ count }, { command }) =>
      `The ${count} files are joined end to end. For several reads of one chip, use ${command('merge')}.`,
  }),

  /** Its place is the file that was named. */
  'added-pieces': kind<{ last: string }>({
    ...NOTE,
    say: ({ last }, { file, option }) =>
      `${file} is the first of several pieces, so those up to ${last} are joined to it. ` +
      `${option('join', 'concat')} takes only the files that are named.`,
  }),

  'unnamed-piece': kind<{ next: string }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ next }, { file }) =>
      `${next} lies beside ${file}. If it is the next piece of the dump, name it too.`,
  }),

  'sorted-pieces': kind({
    ...NOTE,
    say: () =>
      'The pieces are joined in the order of their numbers, not in the order in which a shell lists them.',
  }),

  'took-member': kind<{ name: string }>({
    ...NOTE,
    say: ({ name }, { file }) => `The dump is "${name}" in ${file}.`,
  }),

  'not-archive': kind<{ type: string; reason: string }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ type, reason }, { file }) =>
      `${file} starts like a ${type} file but is not one (${reason}), so it is read as a raw dump.`,
  }),

  /** Of files that are woven together page by page. */
  'uneven-files': kind<{ files: string[]; pages: number[]; unusedBytes: number }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ files, pages, unusedBytes }) =>
      `${files.join(' and ')} hold ${pages.join(' and ')} whole pages. The first ${Math.min(...pages)} of each are ` +
      `used; ${unusedBytes} bytes are left out.`,
  }),

  /** Each size is written as 2048+64. */
  'page-sizes-assumed': kind<{ taken: string; others: string[] }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ taken, others }) =>
      `Pages of ${taken} bytes are assumed. The OOB file would also fit ${others.join(', ')}.`,
  }),

  'cut-word': kind<{ bytes: number; bits: number }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ bytes, bits }, { file }) =>
      `${file} ends ${bytes} bytes into a ${bits}-bit word, which is left out.`,
  }),
};
