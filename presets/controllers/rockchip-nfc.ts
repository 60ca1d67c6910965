import { markerAt } from '../bad-blocks';
import { defineController } from '../controller';
import { backToBack, bch, bchBytes, modesOf, stepCount, times } from '../parts';

const SYSTEM_BYTES = 4;

export const rockchipNfc = defineController({
  name: 'rockchip_nfc',
  title: 'Rockchip NFC',
  summary: 'Steps of data, four system bytes and parity, back to back.',
  ecc: 'bch16, 24, 40, 60, 70, over 1024 bytes',
  variants: { standard: 'not scrambled' },
  pageSizes: [2048, 4096, 8192, 16384],
  basis: 'The positions follow a description. The code is not known, and is fitted on the dump.',
  modes: (chip) =>
    modesOf(chip, {
      kind: 'bch',
      step: 1024,
      strengths: [16, 24, 40, 60, 70],
      cost: (t) => SYSTEM_BYTES + bchBytes(14, t),
    }),
  standing: 'positions-only',
  layout({ chip, ecc }) {
    const chunk = { data: ecc.step, free: SYSTEM_BYTES, parity: bchBytes(14, ecc.strength) };
    const positions = backToBack(times(stepCount(chip, ecc), () => chunk));
    return {
      ...positions,
      code: bch(ecc.strength, 0x402b),
      marker: markerAt(chip, positions.spare[1].start / 8),
    };
  },
});
