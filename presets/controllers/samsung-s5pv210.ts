import { factoryMarker } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, modesOf, parityFrom } from '../parts';

const START = 36;
const PARITY = 26;
const PITCH = 28;

export const samsungS5pv210 = defineController({
  name: 'samsung_s5pv210',
  title: 'Samsung S5PV210',
  summary: 'Masked parity from spare byte 36, every 28 bytes.',
  ecc: 'bch16',
  variants: { standard: 'the only form' },
  basis:
    'Checked against a device page of 8192+512 bytes, whose constant data cannot show the bit order. ' +
    'Other sizes extend its pattern.',
  modes: (chip) =>
    modesOf(chip, { kind: 'bch', step: 512, strengths: [16], cost: () => PITCH, reserved: START }),
  standing: ({ chip }) => (chip.pageSize === 8192 ? 'checked' : 'described'),
  layout: ({ chip, ecc }) => ({
    ...parityFrom(chip, ecc, START, PARITY, PITCH),
    code: bch(ecc.strength, 0x201b),
    parityMask: 'erased',
    marker: factoryMarker(chip),
  }),
});
