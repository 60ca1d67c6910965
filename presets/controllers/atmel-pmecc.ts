import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, bchBytes, LSB_FIRST, MARKER_BYTES, modesOf, parityAtEnd } from '../parts';

const fieldFor = (step: number) => (step === 1024 ? { m: 14, poly: 0x4443 } : { m: 13, poly: 0x201b });

export const atmelPmecc = defineController({
  name: 'atmel_pmecc',
  title: 'Atmel PMECC',
  summary: 'AT91SAM9 and SAMA5: parity at the end of the spare area, lowest bit first.',
  ecc: 'bch2, bch4, bch8, bch12, bch24, bch32, over 512 or 1024 bytes',
  variants: {
    standard: 'plain parity',
    sama5d4: 'SAMA5D2 and SAMA5D4: masked so that an erased step is valid',
  },
  basis:
    'Checked against a device and outside encoders, with both step sizes. ' +
    'The SAMA5D4 mask agrees with the one published from a board.',
  modes: (chip) =>
    [512, 1024].flatMap((step) =>
      modesOf(chip, {
        kind: 'bch',
        step,
        strengths: [2, 4, 8, 12, 24, 32],
        cost: (t) => bchBytes(fieldFor(step).m, t),
        reserved: MARKER_BYTES,
      }),
    ),
  standing: 'checked',
  layout({ chip, ecc, variant }) {
    const { m, poly } = fieldFor(ecc.step);
    return {
      ...parityAtEnd(chip, ecc, bchBytes(m, ecc.strength)),
      ...linuxBadBlocks(chip),
      ...LSB_FIRST,
      code: bch(ecc.strength, poly),
      parityMask: variant === 'sama5d4' ? 'erased' : 'none',
    };
  },
});
