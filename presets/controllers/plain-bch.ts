import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, bchBytes, MARKER_BYTES, modesOf, parityAtEnd } from '../parts';

export const plainBch = defineController({
  name: 'plain_bch',
  title: 'Plain BCH',
  summary: 'The textbook code of many small engines: unmasked parity at the end of the spare area.',
  ecc: 'bch4, 8, 12, 16, 24',
  variants: { standard: 'the only form' },
  basis:
    'Strength 8 is checked against an outside encoder and parity from a device. The others extend its pattern.',
  modes: (chip) =>
    modesOf(chip, {
      kind: 'bch',
      step: 512,
      strengths: [4, 8, 12, 16, 24],
      cost: (t) => bchBytes(13, t),
      reserved: MARKER_BYTES,
    }),
  standing: ({ ecc }) => (ecc.strength === 8 ? 'checked' : 'described'),
  layout: ({ chip, ecc }) => ({
    ...parityAtEnd(chip, ecc, bchBytes(13, ecc.strength)),
    ...linuxBadBlocks(chip),
    code: bch(ecc.strength, 0x201b),
  }),
});
