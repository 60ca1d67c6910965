import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { codesInSlots } from '../guesses';
import { bchBytes, bytesAt, contiguous, modesOf, stepCount } from '../parts';

const TAG_BYTES = 6;

export const realtekRtl93xx = defineController({
  name: 'realtek_rtl93xx',
  title: 'Realtek RTL93xx',
  summary: "Six protected spare bytes for each step, the marker among them, and then every step's parity.",
  ecc: 'bch6, bch12',
  variants: { standard: 'the only form' },
  pageSizes: [2048],
  basis:
    "The positions follow Linux's driver, which takes only strength 6; those of 12 extend its pattern. " +
    'The code is not known, and is fitted on the dump.',
  modes: (chip) =>
    modesOf(chip, { kind: 'bch', step: 512, strengths: [6, 12], cost: (t) => TAG_BYTES + bchBytes(13, t) }),
  defaultMode: (fitting) => fitting[0],
  standing: 'positions-only',
  layout({ chip, ecc }) {
    const tags = bytesAt(chip.pageSize, stepCount(chip, ecc) * TAG_BYTES);
    const length = bchBytes(13, ecc.strength);
    const positions = contiguous(chip, ecc, (index) => ({
      message: [bytesAt(chip.pageSize + index * TAG_BYTES, TAG_BYTES)],
      parity: [bytesAt(tags.end / 8 + index * length, length)],
    }));
    return codesInSlots({ ...positions, spare: [tags], ...linuxBadBlocks(chip) }, ecc.strength);
  },
});
