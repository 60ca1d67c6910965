import { factoryMarker } from '../bad-blocks';
import { KIRKWOOD_RS, RS10_BYTES } from '../codes';
import { defineController } from '../controller';
import { MARKER_BYTES, modesOf, parityAtEnd } from '../parts';

export const kirkwoodBoot = defineController({
  name: 'kirkwood_boot',
  title: 'Marvell Kirkwood boot ROM',
  summary:
    'Reed-Solomon at the end of the spare area. The rest of such a chip uses the Linux software codes.',
  ecc: 'rs4',
  variants: { standard: 'the only form' },
  basis: 'Checked against an outside encoder.',
  modes: (chip) =>
    modesOf(chip, { kind: 'rs', step: 512, strengths: [4], cost: () => RS10_BYTES, reserved: MARKER_BYTES }),
  standing: 'checked',
  layout: ({ chip, ecc }) => ({
    ...parityAtEnd(chip, ecc, RS10_BYTES),
    code: KIRKWOOD_RS,
    marker: factoryMarker(chip),
  }),
});
