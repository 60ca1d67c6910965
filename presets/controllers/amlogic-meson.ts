import { defineController } from '../controller';
import { backToBack, bch, bchBytes, modesOf, roundUpToEven, stepCount, times } from '../parts';

const USER_BYTES = 2;

const parityBytes = (t: number) => roundUpToEven(bchBytes(14, t));
const cost = (t: number) => USER_BYTES + parityBytes(t);

export const amlogicMeson = defineController({
  name: 'amlogic_meson',
  title: 'Amlogic Meson',
  summary: 'Steps of data, two user bytes and parity, back to back. Its scrambler is not known.',
  ecc: 'bch8 over 512 bytes; bch8, 24, 30, 40, 50, 60 over 1024',
  variants: { standard: 'not scrambled' },
  basis:
    'The 512-byte mode is checked against an outside encoder. ' +
    'For 1024-byte steps only the positions are known, and the code is fitted on the dump.',
  modes: (chip) => [
    ...modesOf(chip, { kind: 'bch', step: 512, strengths: [8], cost }),
    ...modesOf(chip, { kind: 'bch', step: 1024, strengths: [8, 24, 30, 40, 50, 60], cost }),
  ],
  defaultMode: (fitting) => fitting[0],
  standing: ({ ecc }) => (ecc.step === 512 ? 'checked' : 'positions-only'),
  layout: ({ chip, ecc }) => ({
    ...backToBack(
      times(stepCount(chip, ecc), () => ({
        data: ecc.step,
        free: USER_BYTES,
        parity: parityBytes(ecc.strength),
      })),
    ),
    code: bch(ecc.strength, 0x402b),
    parityMask: 'erased',
  }),
});
