import { defineController } from '../controller';
import { backToBack, bch, LSB_FIRST, modesOf, stepCount, times } from '../parts';

const SECTOR = { data: 512, free: 3, parity: 13 };

export const rockchipIdb = defineController({
  name: 'rockchip_idb',
  title: 'Rockchip ID block',
  summary: 'The boot loader in sectors of 512 data, 3 protected and 13 parity bytes.',
  ecc: 'bch8',
  variants: { standard: 'the only form' },
  basis: 'Checked against an outside encoder.',
  modes: (chip) =>
    modesOf(chip, {
      kind: 'bch',
      step: SECTOR.data,
      strengths: [8],
      cost: () => SECTOR.free + SECTOR.parity,
    }),
  standing: 'checked',
  layout: ({ chip, ecc }) => ({
    ...backToBack(times(stepCount(chip, ecc), () => SECTOR)),
    ...LSB_FIRST,
    code: bch(8, 0x25af),
    parityMask: 'erased',
  }),
});
