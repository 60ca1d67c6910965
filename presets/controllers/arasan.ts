import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, contiguous, LSB_FIRST, modesOf, stepCount } from '../parts';

const ENGINES = [
  { step: 512, m: 13, poly: 0x201b, strengths: [4, 8, 12] },
  { step: 1024, m: 14, poly: 0x4443, strengths: [24] },
];

export const arasan = defineController({
  name: 'arasan',
  title: 'Arasan',
  summary: 'Zynq UltraScale+: parity packed bit by bit at the end of the spare area, lowest bit first.',
  ecc: 'bch4, bch8, bch12 over 512 bytes; bch24 over 1024',
  variants: { standard: 'the only form' },
  pageSizes: [512, 2048, 4096, 8192, 16384],
  basis: "It follows Linux's driver, which decodes this code in software.",
  modes: (chip) =>
    ENGINES.flatMap(({ step, m, strengths }) =>
      modesOf(chip, { kind: 'bch', step, strengths, cost: (t) => (m * t) / 8 }),
    ),
  standing: 'described',
  layout({ chip, ecc }) {
    const { m, poly } = ENGINES[ecc.step === 512 ? 0 : 1];
    const bits = m * ecc.strength;
    const start = 8 * (chip.pageSize + chip.oobSize - Math.ceil((stepCount(chip, ecc) * bits) / 8));
    return {
      ...contiguous(chip, ecc, (index) => ({
        parity: [{ start: start + index * bits, end: start + (index + 1) * bits }],
      })),
      ...linuxBadBlocks(chip),
      ...LSB_FIRST,
      code: bch(ecc.strength, poly),
    };
  },
});
