/** Bad blocks, and the tables that list them. */
import { countOf, formatCount } from '../../figures';
import { kind } from '../kind';

export const BLOCK_KINDS = {
  'too-many-bad-blocks': kind<{ bad: number; blocks: number; markerOffset: number }>({
    severity: 'warning',
    say: ({ bad, blocks, markerOffset }, { layout }) =>
      `Too many blocks look bad: ${formatCount(bad)} of ${formatCount(blocks)}. The bad-block marker of layout ` +
      `"${layout}" (byte ${markerOffset}) is probably in the wrong position, and skipping these blocks ` +
      'would drop good data.',
  }),

  'unreadable-bad-block-table': kind<{ copy: string; hasOtherCopy: boolean }>({
    code: 'bad-block-table',
    severity: 'warning',
    say: ({ copy, hasOtherCopy }, { block }) =>
      `The ${copy} bad-block table in block ${block} is uncorrectable, so ` +
      `${hasOtherCopy ? 'the other copy is used' : 'only markers count'}.`,
  }),

  'part-of-chip': kind<{ dieBlocks: number; missingBlocks: number }>({
    code: 'bad-block-table',
    severity: 'note',
    say: ({ dieBlocks, missingBlocks }, { block }) =>
      `The bad-block table in block ${block} shows that the dump is part of a chip: it starts at block ` +
      `${missingBlocks} of ${formatCount(dieBlocks)}. The table's entries are moved to match.`,
  }),

  'unplaced-bad-block-table': kind<{ dieBlocks: number; missingBlocks: number }>({
    code: 'bad-block-table',
    severity: 'warning',
    say: ({ dieBlocks, missingBlocks }, { block, option }) =>
      `The bad-block table in block ${block} counts from the chip's first block, and no marker confirms where that ` +
      `is. The dump is taken to start at block ${missingBlocks} of ${formatCount(dieBlocks)}. If it does not, ` +
      `set the blocks right with ${option('markBad')} and ${option('markGood')}.`,
  }),

  /** Its place is the first of them. */
  'unlisted-bad-blocks': kind<{ count: number }>({
    code: 'bad-block-table',
    severity: 'warning',
    say: ({ count }, { block }) =>
      `The bad-block table lacks ${countOf(count, 'marked block')}, from block ${block} on. Such a block counts ` +
      'as bad, though a system that trusts the table would use it. Set it good if it did.',
  }),
};
