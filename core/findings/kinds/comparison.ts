/** How two dumps compare. */
import { countOf, formatCount } from '../../figures';
import { kind } from '../kind';

const DIFFERS = { code: 'dumps-differ', severity: 'fault', verdict: 'differs' } as const;

export const COMPARISON_KINDS = {
  'partitions-differ': kind<{ partitions: string[] }>({
    ...DIFFERS,
    say: ({ partitions }) => `The dumps differ after correction, in ${partitions.join(', ')}.`,
  }),

  'sizes-differ': kind<{ sizes: [number, number] }>({
    ...DIFFERS,
    say: ({ sizes }) => `The dumps differ in size: ${sizes.map(formatCount).join(' and ')} bytes.`,
  }),

  'ends-differ': kind<{ bytes: number }>({
    ...DIFFERS,
    say: ({ bytes }) => `The dumps differ in the ${countOf(bytes, 'byte')} after their last whole page.`,
  }),

  'comparison-undecided': kind<{ blocks: number }>({
    severity: 'fault',
    say: ({ blocks }, { partition, command }) =>
      `In "${partition}", ${countOf(blocks, 'block')} could not be compared, as the pages that differ are ` +
      `uncorrectable. Read the chip again, and try ${command('merge')}.`,
  }),

  'unsound-side': kind<{ cause: string }>({
    severity: 'warning',
    say: ({ cause }, { file }) => `In ${file}: ${cause}`,
  }),
};
