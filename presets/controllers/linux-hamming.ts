import { linuxBadBlocks } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController, type Chip, type EccMode, type EccNeed } from '../controller';
import { parityInSlots } from '../parts';

const CODE_BYTES = 3;

/** The spare bytes that Linux sets aside for Hamming codes, by the size of the spare area. */
const SLOTS: Readonly<Record<number, readonly (readonly [number, number])[]>> = {
  8: [[0, 3]],
  16: [
    [0, 4],
    [6, 8],
  ],
  64: [[40, 64]],
  128: [[80, 128]],
};

/** The mode with this step, if Linux has default positions for it on this chip. */
export function defaultHammingMode({ pageSize, oobSize }: Chip, step: number): EccMode[] {
  const room = (SLOTS[oobSize] ?? []).reduce((sum, [start, end]) => sum + end - start, 0);
  if (pageSize % step !== 0 || (pageSize / step) * CODE_BYTES > room) return [];
  return [{ kind: 'hamming', strength: 1, step, leastOob: oobSize }];
}

export function defaultHammingPositions(chip: Chip, ecc: EccNeed) {
  return parityInSlots(chip, ecc, CODE_BYTES, SLOTS[chip.oobSize]);
}

export const linuxSoftwareHamming = defineController({
  name: 'linux_hamming',
  title: 'Linux software Hamming',
  summary: 'One bit per step, at the positions that Linux defines for 8, 16, 64 and 128 spare bytes.',
  ecc: 'hamming/256, hamming/512',
  variants: {
    linux: 'the default byte order',
    smartmedia: 'SmartMedia byte order',
  },
  basis:
    'Checked against images that Linux wrote with 256-byte steps and 64 spare bytes, in both byte orders. ' +
    'The rest follows a description.',
  modes: (chip) => [256, 512].flatMap((step) => defaultHammingMode(chip, step)),
  standing: ({ chip, ecc }) => (chip.oobSize === 64 && ecc.step === 256 ? 'checked' : 'described'),
  layout: ({ chip, ecc, variant }) => ({
    ...defaultHammingPositions(chip, ecc),
    ...linuxBadBlocks(chip),
    code: linuxHamming(ecc.step, variant),
    parityMask: 'erased',
  }),
});
