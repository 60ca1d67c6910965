import { defineController, type EccMode } from '../controller';
import { bch, bytesAt, LSB_FIRST } from '../parts';
import { IMX_FCB_KEY } from '../scramblers';
import { bitPackedSteps } from './imx-gpmi';

const METADATA = 32;
const STEPS = 8;

const modeOf = (strength: number): EccMode => ({ kind: 'bch', strength, step: 128, leastOob: 0 });

export const imxFcb = defineController({
  name: 'imx_fcb',
  title: 'NXP i.MX boot block (FCB)',
  summary: 'The configuration block that the boot ROM reads: 1024 bytes a page, in a coding of its own.',
  ecc: 'bch40 (i.MX6UL), bch62 (i.MX6SX, 7 and 8), over 128 bytes',
  variants: {
    standard: 'not randomized',
    randomized: 'i.MX6SX, 7 and 8 as on the chip; only the key of page 0 is known',
    imx28: 'i.MX28 and i.MX6Q: 512 bytes, whose check bytes are not used',
  },
  pageSizes: [2048, 4096, 8192, 16384],
  basis:
    'Checked against an outside encoder at both strengths, without the randomizer. The rest follows a description.',
  modes: (_, variant) => {
    if (variant === 'imx28') return [{ kind: 'none', strength: 0, step: 512, leastOob: 0 }];
    return variant === 'randomized' ? [modeOf(62)] : [modeOf(40), modeOf(62)];
  },
  defaultMode: (fitting) => fitting[0],
  standing: ({ variant }) => (variant === 'standard' ? 'checked' : 'described'),
  layout({ ecc, variant }) {
    if (variant === 'imx28') return { user: [bytesAt(12, ecc.step)] };
    const steps = bitPackedSteps(METADATA, STEPS, ecc);
    const streams = [[bytesAt(0, IMX_FCB_KEY.rowLength)]];
    return {
      ...LSB_FIRST,
      code: bch(ecc.strength, 0x201b),
      codewords: steps.map(({ data, parity }) => ({ message: [data], parity: [parity] })),
      user: steps.map(({ data }) => data),
      scrambler:
        variant === 'randomized' ? { key: IMX_FCB_KEY, streams, exempt: [], stage: 'after-ecc' } : undefined,
    };
  },
});
