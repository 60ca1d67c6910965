import { linuxBadBlocks } from '../bad-blocks';
import { STM32_HAMMING } from '../codes';
import { defineController, type Chip } from '../controller';
import { codesInSlots } from '../guesses';
import { bchBytes, HAMMING_BYTES, MARKER_BYTES, modesOf, parityFrom, roundUpToEven } from '../parts';

const STEP = 512;

const parityBytes = (t: number) => (t === 1 ? HAMMING_BYTES : bchBytes(13, t));
const pitchOf = ({ busWidth }: Chip, t: number) =>
  busWidth === 16 ? roundUpToEven(parityBytes(t)) : parityBytes(t);

export const stm32Fmc2 = defineController({
  name: 'stm32_fmc2',
  title: 'STM32MP1 FMC2',
  summary: 'Parity back to back from spare byte 2, padded to whole words on a 16-bit bus.',
  ecc: 'hamming, bch4, bch8',
  variants: { standard: 'the only form' },
  pageSizes: [2048, 4096, 8192],
  otherChips: [{ busWidth: 16 }],
  basis:
    "The positions and the Hamming bits follow Linux's driver. The BCH code is not known, and is fitted on the dump.",
  modes(chip) {
    const family = { step: STEP, cost: (t: number) => pitchOf(chip, t), reserved: MARKER_BYTES };
    return [
      ...modesOf(chip, { ...family, kind: 'hamming', strengths: [1] }),
      ...modesOf(chip, { ...family, kind: 'bch', strengths: [4, 8] }),
    ];
  },
  standing: ({ ecc }) => (ecc.kind === 'hamming' ? 'described' : 'positions-only'),
  listedStanding: 'positions-only',
  layout({ chip, ecc }) {
    const { kind, strength } = ecc;
    const placed = {
      ...parityFrom(chip, ecc, MARKER_BYTES, parityBytes(strength), pitchOf(chip, strength)),
      ...linuxBadBlocks(chip, 'data'),
    };
    return kind === 'hamming' ? { ...placed, code: STM32_HAMMING } : codesInSlots(placed, strength, [13]);
  },
});
