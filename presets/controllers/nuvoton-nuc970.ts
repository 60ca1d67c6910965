import { factoryMarker } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, bytesAt, contiguous, modesOf, stepCount } from '../parts';

const PARITY = 8;
/** Every message ends in zeros that are not stored. In the first, spare bytes stand in for some of them. */
const PADDING = 24;
const PROTECTED_SPARE = 3;

export const nuvotonNuc970 = defineController({
  name: 'nuvoton_nuc970',
  title: 'Nuvoton NUC970',
  summary: 'Parity at the end of the spare area, over data that is padded with zeros.',
  ecc: 'bch4',
  variants: { standard: 'the only form' },
  pageSizes: [2048, 4096, 8192],
  basis: 'Checked against a device page of 2048+64 bytes. Other sizes extend its pattern.',
  modes: (chip) => modesOf(chip, { kind: 'bch', step: 512, strengths: [4], cost: () => PARITY, reserved: 4 }),
  standing: ({ chip }) => (chip.pageSize === 2048 && chip.oobSize === 64 ? 'checked' : 'described'),
  layout({ chip, ecc }) {
    const firstParity = chip.pageSize + chip.oobSize - stepCount(chip, ecc) * PARITY;
    const firstTail = [
      bytesAt(chip.pageSize, PROTECTED_SPARE),
      { fill: 0, bytes: PADDING - PROTECTED_SPARE },
    ];
    return {
      ...contiguous(chip, ecc, (index) => ({
        message: index === 0 ? firstTail : [{ fill: 0, bytes: PADDING }],
        parity: [bytesAt(firstParity + index * PARITY, PARITY)],
      })),
      code: bch(ecc.strength, 0x8003),
      marker: factoryMarker(chip),
    };
  },
});
