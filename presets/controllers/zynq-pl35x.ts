import { linuxBadBlocks } from '../bad-blocks';
import { ZYNQ_HAMMING } from '../codes';
import { defineController } from '../controller';
import { HAMMING_BYTES, modesOf, parityAtEnd, parityFrom } from '../parts';

const STEP = 512;

export const zynqPl35x = defineController({
  name: 'zynq_pl35x',
  title: 'Xilinx Zynq PL35x',
  summary: 'Inverted Hamming over 512 bytes, at the end of the spare area, or on small pages at its start.',
  ecc: 'hamming',
  variants: { standard: 'the only form' },
  pageSizes: [512, 2048],
  basis: "It follows Linux's driver, whose correction routine implies the order of the bits.",
  modes: (chip) => modesOf(chip, { kind: 'hamming', step: STEP, strengths: [1], cost: () => 16 }),
  standing: 'described',
  layout: ({ chip, ecc }) => ({
    ...(chip.pageSize === STEP
      ? parityFrom(chip, ecc, 0, HAMMING_BYTES)
      : parityAtEnd({ ...chip, oobSize: 64 }, ecc, HAMMING_BYTES)),
    ...linuxBadBlocks(chip),
    code: ZYNQ_HAMMING,
    parityMask: 'erased',
  }),
});
