/** What happens while a dump is mounted. A `reason` is the text of an error. */
import { kind } from '../kind';

const served = { code: 'mount', severity: 'warning' } as const;

export const MOUNT_KINDS = {
  'served-failures': kind({
    ...served,
    verdict: 'lost-data',
    say: (_, { partition }) =>
      `Partition "${partition}" has uncorrectable codewords that are served as they were read. ` +
      "An export's report lists them.",
  }),
  'refused-read': kind<{ reason: string }>({ ...served, verdict: 'lost-data', say: ({ reason }) => reason }),
  'more-refused-reads': kind({ ...served, say: () => 'Further failed reads are not listed.' }),
  'unmount-failed': kind<{ reason: string }>({ ...served, say: ({ reason }) => reason }),
};
