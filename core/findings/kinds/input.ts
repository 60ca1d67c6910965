/** A dump's files, and how they fit together. */
import { kind } from '../kind';

export const INPUT_KINDS = {
  'joined-files': kind<{ count: number }>({
    code: 'dump-form',
    severity: 'note',
    say: ({ count }, { command }) =>
      `The ${count} files are joined end to end. For several reads of one chip, use ${command('merge')}.`,
  }),

  'not-gzip': kind<{ reason: string }>({
    code: 'dump-form',
    severity: 'warning',
    say: ({ reason }, { file }) =>
      `${file} starts like a gzip file but is not one (${reason}), so it is read as a raw dump.`,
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
