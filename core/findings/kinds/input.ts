/** A dump's files, and how they fit together. */
import { kind } from '../kind';

export const INPUT_KINDS = {
  'joined-files': kind<{ count: number }>({
    code: 'dump-form',
    severity: 'note',
    say: ({ count }, { command }) =>
      `The ${count} files are joined end to end. For several reads of one chip, use ${command('merge')}.`,
  }),

  'dump-form': kind<{ text: string }>({ severity: 'warning', say: ({ text }) => text }),
};
