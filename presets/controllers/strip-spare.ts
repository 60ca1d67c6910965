import { linuxBadBlocks, markerAt } from '../bad-blocks';
import { defineController } from '../controller';
import { bytesAt } from '../parts';

export const stripSpare = defineController({
  name: 'strip_spare',
  title: 'Strip the spare',
  summary: 'The main bytes as they are, unchecked: for on-die ECC and dumps that are already corrected.',
  ecc: 'none',
  variants: {
    standard: 'the usual factory marker',
    'spi-nand': 'a marker of two bytes',
  },
  basis: 'There is no code to check.',
  modes: ({ pageSize }) => [{ kind: 'none', strength: 0, step: pageSize, leastOob: 0 }],
  standing: 'described',
  layout: ({ chip, variant }) => ({
    user: [bytesAt(0, chip.pageSize)],
    ...linuxBadBlocks(chip),
    ...(variant === 'spi-nand' && { marker: markerAt(chip, chip.pageSize, 2) }),
  }),
});
