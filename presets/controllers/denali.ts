import { byteRange } from '../../core/layout/ranges';
import { linuxBadBlocks } from '../bad-blocks';
import { defineController } from '../controller';
import { backToBack, bch, bchBytes, modesOf, roundUpToEven, stepCount, times } from '../parts';
import { packAt, rearrange } from '../rearrange';

/** `skip` bytes at the factory marker are left out of the stream. */
const SOCFPGA = { step: 512, m: 13, poly: 0x201b, strengths: [8, 15], skip: 2 };
const UNIPHIER = { step: 1024, m: 14, poly: 0x402b, strengths: [8, 16, 24], skip: 8 };

const engineOf = (variant: string) => (variant.startsWith('socfpga') ? SOCFPGA : UNIPHIER);
const parityBytes = (m: number, t: number) => roundUpToEven(bchBytes(m, t));

export const denali = defineController({
  name: 'denali',
  title: 'Cadence Denali',
  summary: 'Data and parity back to back, stepping over the factory marker.',
  ecc: 'bch8, bch15 over 512 bytes; bch8, bch16, bch24 over 1024',
  variants: {
    socfpga: 'Altera SoCFPGA, 512-byte steps',
    uniphier: 'Socionext UniPhier, 1024-byte steps',
    'socfpga-linux-raw': 'SoCFPGA, read through Linux with ECC off',
    'uniphier-linux-raw': 'UniPhier, read through Linux with ECC off',
  },
  basis: 'The positions follow a description. The code is not known, and is fitted on the dump.',
  modes(chip, variant) {
    const { step, m, strengths, skip } = engineOf(variant);
    return modesOf(chip, { kind: 'bch', step, strengths, cost: (t) => parityBytes(m, t), reserved: skip });
  },
  standing: 'positions-only',
  layout({ chip, ecc, variant }) {
    const { m, poly, skip } = engineOf(variant);
    const { pageSize } = chip;
    const placed = backToBack(
      times(stepCount(chip, ecc), () => ({ data: ecc.step, parity: parityBytes(m, ecc.strength) })),
      [byteRange(0, pageSize), byteRange(pageSize + skip, Infinity)],
    );
    const parity = placed.codewords.flatMap((codeword) => codeword.parity);
    const linuxMoves = [...packAt(0, placed.user), ...packAt(pageSize + skip, parity)];
    return {
      ...(variant.endsWith('linux-raw') ? rearrange(placed, linuxMoves) : placed),
      code: bch(ecc.strength, poly),
      ...linuxBadBlocks(chip, 'data'),
    };
  },
});
