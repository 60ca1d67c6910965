/** Partition tables. */
import { kind } from '../kind';

export const TABLE_KINDS = {
  'no-table': kind({
    severity: 'fault',
    verdict: 'nothing-found',
    say: (_, { command }) =>
      `No partition table was found. Check with ${command('scan')} that the layout decodes the dump.`,
  }),
};
