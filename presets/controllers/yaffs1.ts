import { markerAt } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController } from '../controller';
import { parityFrom } from '../parts';

export const yaffs1 = defineController({
  name: 'yaffs1',
  title: 'YAFFS1 Hamming',
  summary: 'Small pages with Hamming codes at spare bytes 8 and 13, between the tags.',
  ecc: 'hamming/256',
  variants: {
    linux: 'the byte order of Linux',
    smartmedia: 'SmartMedia byte order',
  },
  pageSizes: [512],
  basis: 'Checked against a device page in the byte order of Linux.',
  modes: () => [{ kind: 'hamming', strength: 1, step: 256, leastOob: 16 }],
  standing: ({ variant }) => (variant === 'linux' ? 'checked' : 'described'),
  layout: ({ chip, ecc, variant }) => ({
    ...parityFrom(chip, ecc, 8, 3, 5),
    code: linuxHamming(ecc.step, variant),
    parityMask: 'erased',
    marker: markerAt(chip, chip.pageSize + 5),
  }),
});
