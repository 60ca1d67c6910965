import { defineController } from '../controller';
import { backToBack, bch, LSB_FIRST } from '../parts';

export const rockchipIdb = defineController({
  name: 'rockchip_idb',
  title: 'Rockchip ID block',
  summary: 'The boot loader in sectors of 512 data, 3 protected and 13 parity bytes.',
  ecc: 'bch8',
  variants: { standard: 'the only form' },
  pageSizes: [512],
  basis: 'Checked against an outside encoder.',
  modes: () => [{ kind: 'bch', strength: 8, step: 512, leastOob: 16 }],
  standing: 'checked',
  layout: () => ({
    ...backToBack([{ data: 512, free: 3, parity: 13 }]),
    ...LSB_FIRST,
    code: bch(8, 0x25af),
    parityMask: 'erased',
  }),
});
