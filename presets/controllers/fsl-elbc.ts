import { linuxBadBlocks } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController } from '../controller';
import { HAMMING_BYTES, modesOf, parityFrom } from '../parts';

const STEP = 512;
const SLICE = 16;

export const fslElbc = defineController({
  name: 'fsl_elbc',
  title: 'Freescale eLBC',
  summary: 'PowerQUICC and QorIQ: three Hamming bytes in every 16 spare bytes, from byte 8 or 6.',
  ecc: 'hamming',
  variants: { standard: 'the only form' },
  pageSizes: [512, 2048],
  basis: "The positions follow Linux's driver. The Hamming bits are not known, and are fitted on the dump.",
  modes: (chip) => modesOf(chip, { kind: 'hamming', step: STEP, strengths: [1], cost: () => SLICE }),
  standing: 'positions-only',
  // The ECCM bit chooses the place. Linux sets it on large pages, and a boot loader may do otherwise.
  layout: ({ chip, ecc }) =>
    (chip.pageSize > STEP ? [8, 6] : [6, 8]).map((start) => ({
      ...parityFrom(chip, ecc, start, HAMMING_BYTES, SLICE),
      ...linuxBadBlocks(chip),
      code: linuxHamming(STEP, 'linux'),
    })),
});
