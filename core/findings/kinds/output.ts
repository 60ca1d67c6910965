/** The files that a job wrote. */
import { countOf } from '../../figures';
import { kind } from '../kind';

export const OUTPUT_KINDS = {
  'renamed-output': kind({
    severity: 'warning',
    say: (_, { partition, file }) =>
      `Partition "${partition}" is written as ${file}, since its own name is not a safe and distinct file name.`,
  }),

  'bad-block-failures': kind<{ failed: number }>({
    severity: 'warning',
    say: ({ failed }, { file }) =>
      `${file} keeps its bad blocks, with ${countOf(failed, 'uncorrectable codeword')} in them.`,
  }),

  'removed-files': kind<{ files: string[] }>({
    code: 'earlier-export',
    severity: 'note',
    say: ({ files }) => `Removed with the earlier export: ${files.join(', ')}.`,
  }),

  'kept-files': kind({
    code: 'earlier-export',
    severity: 'warning',
    say: (_, { file }) =>
      `Files that were added or changed since the earlier extraction are kept in ${file}.`,
  }),

  'unlisted-files': kind<{ files: string[] }>({
    code: 'earlier-export',
    severity: 'warning',
    say: ({ files }) =>
      `These files in the folder are not from this export, and the report does not cover them: ${files.join(', ')}.`,
  }),

  'batch-faults': kind<{ failed: number; total: number }>({
    severity: 'fault',
    say: ({ failed, total }) => `${failed} of ${countOf(total, 'dump')} had a fault or an error.`,
  }),

  padded: kind<{ bytes: number }>({
    severity: 'warning',
    say: ({ bytes }, { file }) =>
      `${file} ends inside a page, which is padded with ${countOf(bytes, 'byte')} of FF.`,
  }),

  /** `settings` are those of the dump's form that the image no longer needs. */
  'plain-image': kind<{ settings: { key: string; configKey: string }[] }>({
    severity: 'warning',
    say: ({ settings }, { option }) =>
      'The image holds the bytes as they lie on the chip. Read it without ' +
      `${settings.map(({ key }) => option(key)).join(' and ')}, and with a config that lacks ` +
      `${settings.map(({ configKey }) => configKey).join(' and ')}.`,
  }),
};
