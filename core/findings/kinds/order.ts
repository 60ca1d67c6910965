/** Blocks that do not lie in the order in which the device reads them. */
import { countOf, formatCount } from '../../figures';
import { kind } from '../kind';

const code = 'block-map';

export const ORDER_KINDS = {
  'skipped-blocks': kind<{ count: number; isConfirmed: boolean }>({
    code,
    severity: 'note',
    say: ({ count, isConfirmed }, { partition, option }) =>
      `"${partition}" is read without its ${countOf(count, 'bad block')}, ` +
      `${isConfirmed ? 'since only then do its checksums hold' : "as Linux's tools read it"}. ` +
      `${option('badBlocks', 'keep')} keeps every offset.`,
  }),

  'kept-blocks': kind<{ count: number }>({
    code,
    severity: 'note',
    say: ({ count }, { partition }) =>
      `"${partition}" is read with its ${countOf(count, 'block')} marked as bad, since only then do its checksums hold.`,
  }),

  'remap-table': kind<{ title: string }>({
    code,
    severity: 'note',
    say: ({ title }, { block, option }) =>
      `Blocks are read through the ${title} table in block ${block}, as the device reads them. ` +
      `${option('badBlocks', 'keep')} gives their physical order.`,
  }),

  'broken-remap-copy': kind<{ title: string }>({
    code,
    severity: 'warning',
    say: ({ title }, { block }) =>
      `The copy of the ${title} table in block ${block} is unsound, so another is used.`,
  }),

  'broken-remap-table': kind<{ title: string; reason: string }>({
    code,
    severity: 'fault',
    say: ({ title, reason }, { block, option }) =>
      `The device reads its blocks through a remap table (${title}, block ${block}), which cannot be used: ${reason}. ` +
      `So the partitions may hold the wrong blocks. Read the chip again, or set ${option('badBlocks')} to keep or ` +
      'skip to do without the table.',
  }),

  'unmapped-blocks': kind<{ count: number }>({
    code,
    severity: 'fault',
    say: ({ count }, { partition }) =>
      `The remap table has no place for ${countOf(count, 'block')} of "${partition}". They read as FF.`,
  }),

  /** Its place is the first of them. */
  'mapped-bad-blocks': kind<{ count: number }>({
    code,
    severity: 'fault',
    say: ({ count }, { partition, block }) =>
      `The remap table puts data of "${partition}" into ${countOf(count, 'bad block')}, from block ${block} on. ` +
      'A newer copy of the table may be lost, so that data may be out of date.',
  }),

  'numbered-blocks': kind<{ placed: number; missing: number; stale: number }>({
    code,
    severity: 'note',
    say: ({ placed, missing, stale }, { partition }) =>
      `"${partition}": ${countOf(placed, 'block')} are put in the order of the numbers in their spare bytes.` +
      (stale > 0 ? ` ${formatCount(stale)} more are other copies of those.` : '') +
      (missing > 0 ? ` No block has ${formatCount(missing)} of the numbers, which read as FF.` : ''),
  }),

  'numbers-not-named': kind({
    code,
    severity: 'warning',
    say: (_, { partition, command }) =>
      `The blocks of "${partition}" have numbers that the layout does not name. Its files are read in their order, ` +
      `while its image keeps the physical one. ${command('detect')} offers a layout that sorts both.`,
  }),

  'implausible-block-numbers': kind<{ placed: number; others: number }>({
    code,
    severity: 'fault',
    say: ({ placed, others }, { partition }) =>
      `"${partition}": the block numbers place ${countOf(placed, 'block')} and leave ${formatCount(others)} over. ` +
      "Check the field's bytes, byte order, mask and shift, the zone size, and the pages per block.",
  }),

  /** Like the next, its place is the first of them. */
  'lost-block-numbers': kind<{ count: number }>({
    code,
    severity: 'fault',
    say: ({ count }, { partition, block }) =>
      `"${partition}": the pages of ${countOf(count, 'block')}, from block ${block} on, disagree on their number. ` +
      'Their data is left out, and may be what a missing number held.',
  }),

  'unplaced-blocks': kind<{ count: number }>({
    code,
    severity: 'warning',
    say: ({ count }, { partition, block }) =>
      `"${partition}": ${countOf(count, 'written block')}, from block ${block} on, ` +
      `${count === 1 ? 'has' : 'have'} no number that fits. Such data is left out.`,
  }),

  'undecided-blocks': kind<{ count: number; logical: number }>({
    code,
    severity: 'fault',
    say: ({ count, logical }, { partition }) =>
      `"${partition}": for ${countOf(count, 'number')}, from logical block ${logical} on, nothing tells which of ` +
      'two blocks is the newer. The first is taken, and files on it are doubtful. If a spare field counts ' +
      "versions, name it as the block number's version.",
  }),
};
