import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { codesInSlots } from '../guesses';
import { modesOf, parityFrom } from '../parts';

const START = 8;

const slotBytes = (t: number) => 2 * t;

export const fslIfc = defineController({
  name: 'fsl_ifc',
  title: 'Freescale IFC',
  summary: 'QorIQ and Layerscape: 8 or 16 parity bytes for each step, back to back from spare byte 8.',
  ecc: 'bch4, bch8',
  variants: { standard: 'the only form' },
  pageSizes: [512, 2048, 4096, 8192],
  basis:
    "The positions follow Linux's driver. The code and its padding are not known, and are fitted on the dump.",
  modes: (chip) =>
    modesOf(chip, { kind: 'bch', step: 512, strengths: [4, 8], cost: slotBytes, reserved: START }),
  standing: 'positions-only',
  layout: ({ chip, ecc }) =>
    codesInSlots(
      { ...parityFrom(chip, ecc, START, slotBytes(ecc.strength)), ...linuxBadBlocks(chip) },
      ecc.strength,
      [13, 14, 15],
    ),
});
