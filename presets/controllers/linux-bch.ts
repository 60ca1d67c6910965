import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, bchBytes, MARKER_BYTES, modesOf, parityAtEnd, sequence } from '../parts';

const FIELDS: Readonly<Record<number, { m: number; poly: number }>> = {
  256: { m: 12, poly: 0x1053 },
  512: { m: 13, poly: 0x201b },
  1024: { m: 14, poly: 0x402b },
};
const LEAST_OOB = 64;

export const linuxBch = defineController({
  name: 'linux_bch',
  title: 'Linux software BCH',
  summary: 'Parity at the end of the spare area, masked so that an erased step is valid.',
  ecc: 'bch1 to bch64, over 512, 1024 or 256 bytes',
  variants: { standard: 'the only form' },
  basis:
    'Checked against images that Linux wrote with 512-byte steps, at strengths 4 and 8. ' +
    'Other steps follow a description.',
  modes: (chip) =>
    [512, 1024, 256]
      .flatMap((step) =>
        modesOf(chip, {
          kind: 'bch',
          step,
          strengths: sequence(1, 64),
          cost: (t) => bchBytes(FIELDS[step].m, t),
          reserved: MARKER_BYTES,
        }),
      )
      .map((mode) => ({ ...mode, leastOob: Math.max(LEAST_OOB, mode.leastOob) })),
  defaultMode: (fitting) => fitting.find(({ strength, step }) => strength === 4 && step === 512),
  maximizeStep: 1024,
  standing: ({ ecc }) => (ecc.step === 512 ? 'checked' : 'described'),
  layout({ chip, ecc }) {
    const { m, poly } = FIELDS[ecc.step];
    return {
      ...parityAtEnd(chip, ecc, bchBytes(m, ecc.strength)),
      ...linuxBadBlocks(chip),
      code: bch(ecc.strength, poly),
      parityMask: 'erased',
    };
  },
});
