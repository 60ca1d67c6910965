import { linuxBadBlocks } from '../bad-blocks';
import { defineController, type Chip, type EccMode } from '../controller';
import { bch, bchBytes, MARKER_BYTES, modesOf, parityAtEnd, sequence, stepCount } from '../parts';

const FIELDS: Readonly<Record<number, { m: number; poly: number }>> = {
  256: { m: 12, poly: 0x1053 },
  512: { m: 13, poly: 0x201b },
  1024: { m: 14, poly: 0x402b },
};
const LEAST_OOB = 64;
const LARGE_STEP = 1024;

/** Told to maximize, Linux deals out all of the spare. It gives up if the code leaves a byte of that over. */
const maximizedBytes = (chip: Chip) =>
  Math.floor((chip.oobSize - MARKER_BYTES) / stepCount(chip, { step: LARGE_STEP }));

function everyMode(chip: Chip): EccMode[] {
  return [512, LARGE_STEP, 256]
    .flatMap((step) =>
      modesOf(chip, {
        kind: 'bch',
        step,
        strengths: sequence(1, 64),
        cost: (t) => bchBytes(FIELDS[step].m, t),
        reserved: MARKER_BYTES,
      }),
    )
    .map((mode) => ({ ...mode, leastOob: Math.max(LEAST_OOB, mode.leastOob) }));
}

export const linuxBch = defineController({
  name: 'linux_bch',
  title: 'Linux software BCH',
  summary: 'Parity at the end of the spare area, masked so that an erased step is valid.',
  ecc: 'bch1 to bch64, over 512, 1024 or 256 bytes',
  variants: {
    standard: 'as many parity bytes as the code needs',
    maximized: 'the mode that nand-ecc-maximize gives, on the chips where Linux accepts it',
  },
  basis:
    'Checked against images that Linux wrote with 512-byte steps, at strengths 4 and 8. ' +
    'Other steps follow a description.',
  modes(chip, variant) {
    if (variant === 'standard') return everyMode(chip);
    const { m } = FIELDS[LARGE_STEP];
    const most = Math.floor((8 * maximizedBytes(chip)) / m);
    if (bchBytes(m, most) !== maximizedBytes(chip)) return [];
    return everyMode(chip).filter(({ step, strength }) => step === LARGE_STEP && strength === most);
  },
  defaultMode: (fitting) => fitting.find(({ strength, step }) => strength === 4 && step === 512),
  maximizeStep: LARGE_STEP,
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
