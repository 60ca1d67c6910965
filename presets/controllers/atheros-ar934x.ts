import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { codesInSlots } from '../guesses';
import { modesOf, parityFrom } from '../parts';

const START = 20;
const PARITY = 7;

export const atherosAr934x = defineController({
  name: 'atheros_ar934x',
  title: 'Atheros AR934x',
  summary: 'Seven parity bytes for each step, from spare byte 20.',
  ecc: 'bch4',
  variants: { standard: 'the only form' },
  pageSizes: [2048],
  basis: "The positions follow OpenWrt's driver. The code is not known, and is fitted on the dump.",
  modes: (chip) =>
    modesOf(chip, { kind: 'bch', step: 512, strengths: [4], cost: () => PARITY, reserved: START }),
  standing: 'positions-only',
  layout: ({ chip, ecc }) =>
    codesInSlots({ ...parityFrom(chip, ecc, START, PARITY), ...linuxBadBlocks(chip) }, ecc.strength),
});
