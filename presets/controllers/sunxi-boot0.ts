import { factoryMarker } from '../bad-blocks';
import { defineController } from '../controller';
import { backToBack, LSB_FIRST, times } from '../parts';
import { SUNXI_BOOT0_KEY } from '../scramblers';
import { SUNXI } from './sunxi-nand';

const STEP = 1024;

/** A variant's name starts with the KiB of each page that hold data. */
const stepsIn = (variant: string) => parseInt(variant, 10);

const chunkOf = (t: number) => ({ data: STEP, free: SUNXI.userBytes, parity: SUNXI.parityBytes(t) });

export const sunxiBoot0 = defineController({
  name: 'sunxi_boot0',
  title: 'Allwinner boot0',
  summary: 'What the boot ROM reads: codewords back to back in the first part of each page.',
  ecc: 'bch16, 24, 28, 32, 40, 48, 56, 60, 64, over 1024 bytes',
  variants: Object.fromEntries(
    [4, 1, 2, 8, 16].flatMap((size) => [
      [`${size}k`, `${size} KiB of data a page, scrambled`],
      [`${size}k-plain`, `${size} KiB of data a page, not scrambled`],
    ]),
  ),
  basis: 'Checked against the outside image builder.',
  modes({ pageSize }, variant) {
    if (stepsIn(variant) * STEP > pageSize) return [];
    return SUNXI.strengths.map((strength) => {
      const { data, free, parity } = chunkOf(strength);
      const leastOob = Math.max(0, stepsIn(variant) * (data + free + parity) - pageSize);
      return { kind: 'bch', strength, step: STEP, leastOob };
    });
  },
  standing: 'checked',
  layout({ chip, ecc, variant }) {
    const positions = backToBack(times(stepsIn(variant), () => chunkOf(ecc.strength)));
    const streams = positions.codewords.map(SUNXI.streamOf);
    return {
      ...positions,
      ...LSB_FIRST,
      code: SUNXI.code(ecc.strength),
      scrambler: variant.endsWith('plain')
        ? undefined
        : { key: SUNXI_BOOT0_KEY, streams, exempt: [], stage: 'after-ecc' },
      marker: ecc.leastOob === 0 ? factoryMarker(chip) : undefined,
    };
  },
});
