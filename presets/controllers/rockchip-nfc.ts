import { markerAt } from '../bad-blocks';
import { defineController } from '../controller';
import { backToBack, bch, bchBytes, modesOf, stepCount, times } from '../parts';
import { moveRanges, packAt, rearrange } from '../rearrange';

const SYSTEM_BYTES = 4;

export const rockchipNfc = defineController({
  name: 'rockchip_nfc',
  title: 'Rockchip NFC',
  summary: 'Steps of data, four system bytes and parity, back to back.',
  ecc: 'bch16, 24, 40, 60, 70, over 1024 bytes',
  variants: {
    standard: 'chip order, not scrambled',
    'linux-raw': 'read through Linux with ECC off, which rearranges the page',
  },
  pageSizes: [2048, 4096, 8192, 16384],
  basis: 'The positions follow a description. The code is not known, and is fitted on the dump.',
  modes: (chip) =>
    modesOf(chip, {
      kind: 'bch',
      step: 1024,
      strengths: [16, 24, 40, 60, 70],
      cost: (t) => SYSTEM_BYTES + bchBytes(14, t),
    }),
  standing: 'positions-only',
  layout({ chip, ecc, variant }) {
    const chunk = { data: ecc.step, free: SYSTEM_BYTES, parity: bchBytes(14, ecc.strength) };
    const placed = backToBack(times(stepCount(chip, ecc), () => chunk));
    const code = bch(ecc.strength, 0x402b);
    // The first step's system bytes are the boot ROM's. Linux puts them last, and keeps its marker in the second's.
    const [boot, ...others] = placed.spare;
    if (variant === 'standard') return { ...placed, code, marker: markerAt(chip, others[0].start / 8) };
    const parity = placed.codewords.flatMap((codeword) => codeword.parity);
    const moves = packAt(0, [...placed.user, ...others, boot, ...parity]);
    const spare = moveRanges([...others, boot], moves);
    return { ...rearrange(placed, moves), spare, code, marker: markerAt(chip, chip.pageSize) };
  },
});
