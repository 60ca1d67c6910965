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

  'too-many-skipped-blocks': kind<{ bad: number; blocks: number }>({
    code: 'too-many-bad-blocks',
    severity: 'fault',
    say: ({ bad, blocks }, { option }) =>
      `${formatCount(bad)} of ${formatCount(blocks)} blocks were left out as bad, which is more than a chip has. ` +
      `Mend the marker, use ${option('badBlocks', 'keep')}, or confirm them with ${option('markBad')}.`,
  }),

  /** Its place is the first of the blocks, as is that of the next. */
  'data-on-marker': kind<{ count: number }>({
    code: 'marker',
    severity: 'warning',
    say: ({ count }, { block, partition, command }) =>
      `In "${partition}", data lies on the bad-block marker in ${countOf(count, 'block')}, from block ${block} on. ` +
      `Such a block counts as good, and may have another layout: ${command('detect')} looks for it.`,
  }),

  'flipped-marker': kind<{ count: number }>({
    code: 'marker',
    severity: 'note',
    say: ({ count }, { block, partition }) =>
      `In "${partition}", flips have hit the bad-block marker of ${countOf(count, 'written block')}, from block ` +
      `${block} on. Such a block counts as good.`,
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
