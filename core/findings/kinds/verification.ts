/** How a folder, or the work that made it, differs from its record. */
import { countOf, formatCount } from '../../figures';
import { kind } from '../kind';
import { DIFFERENCE } from './evidence';

/** Each as the JSON of a report has it. */
interface Disagreement {
  subject: string;
  field: string;
  recorded: string;
  found: string;
}

const disagreement = ({ subject, field, recorded, found }: Disagreement) =>
  `${subject} is recorded with ${field} ${recorded}, and the dump gives ${found}.`;

const NOT_REPEATED = { ...DIFFERENCE, code: 'not-repeatable' } as const;

export const VERIFICATION_KINDS = {
  'file-missing': kind<{ cause: string }>({
    ...DIFFERENCE,
    say: ({ cause }, { file }) => `${file} is recorded, but cannot be read: ${cause}.`,
  }),

  'other-type': kind<{ recorded: string; found: string }>({
    ...DIFFERENCE,
    say: ({ recorded, found }, { file }) =>
      `${file} differs: it is ${found}, and was recorded as ${recorded}.`,
  }),

  'other-hash': kind<{ algorithm: string; recorded: string; found: string }>({
    ...DIFFERENCE,
    say: ({ algorithm, recorded, found }, { file }) =>
      `${file} differs: its ${algorithm} is ${found}, and ${recorded} was recorded.`,
  }),

  'file-added': kind({
    ...DIFFERENCE,
    say: (_, { file }) => `${file} lies among the extracted files, but is not recorded.`,
  }),

  'unrecorded-files': kind<{ files: string[] }>({
    severity: 'warning',
    say: ({ files }, { file }) => `The report does not cover these in ${file}: ${files.join(', ')}.`,
  }),

  'sizes-only': kind<{ count: number }>({
    severity: 'warning',
    say: ({ count }, { file }) =>
      `${file} has no hash of ${countOf(count, 'file')}, so without the dump only their sizes could be checked.`,
  }),

  'recorded-fault': kind<{ verdict: string }>({
    severity: 'note',
    say: ({ verdict }, { file }) =>
      `${file} itself has the verdict "${verdict}". Being as recorded does not make its data sound.`,
  }),

  'other-bytes': kind<{ offset: number }>({
    ...NOT_REPEATED,
    say: ({ offset }, { file, partition }) =>
      `${file} is not what the dump gives for "${partition}": they first differ at byte ${formatCount(offset)}.`,
  }),

  'other-result': kind<Disagreement>({ ...NOT_REPEATED, say: disagreement }),

  'other-count': kind<Disagreement>({
    severity: 'warning',
    say: (facts) => `${disagreement(facts)} The report is from another build, which may count otherwise.`,
  }),

  'not-repeated': kind<{ cause: string }>({
    ...NOT_REPEATED,
    say: ({ cause }, { file }) => `The work of ${file} could not be repeated. ${cause}`,
  }),
};
