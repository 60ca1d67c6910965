import { PS2_HAMMING, PS2_MASK } from '../codes';
import { defineController } from '../controller';
import { parityFrom } from '../parts';

export const ps2MemoryCard = defineController({
  name: 'ps2_memory_card',
  title: 'PlayStation 2 memory card',
  summary: 'Hamming over 128 bytes, from the start of the spare area.',
  ecc: 'hamming/128',
  variants: { standard: 'the only form' },
  pageSizes: [512],
  basis: 'Checked against a published card image.',
  modes: () => [{ kind: 'hamming', strength: 1, step: 128, leastOob: 16 }],
  standing: 'checked',
  layout: ({ chip, ecc }) => ({ ...parityFrom(chip, ecc, 0, 3), code: PS2_HAMMING, parityMask: PS2_MASK }),
});
