import type { Codeword, Range } from '../../core/layout/model';
import { byteRange, joinAdjacent, storedRanges } from '../../core/layout/ranges';
import { linuxBadBlocks, markerAt } from '../bad-blocks';
import { defineController, type Setting } from '../controller';
import {
  bch,
  bchBytes,
  bytesAt,
  contiguous,
  LSB_FIRST,
  MARKER_BYTES,
  modesOf,
  roundUpToEven,
  stepCount,
  times,
} from '../parts';
import { sunxiKey } from '../scramblers';

export const SUNXI = {
  userBytes: 4,
  strengths: [16, 24, 28, 32, 40, 48, 56, 60, 64],
  code: (t: number) => bch(t, 0x5803),
  parityBytes: (t: number) => roundUpToEven(bchBytes(14, t)),
  /** One keystream runs over a codeword's data, user bytes and parity. */
  streamOf: ({ message, parity }: Codeword): Range[] => joinAdjacent([...storedRanges(message), ...parity]),
};

const H6_STRENGTHS = [...SUNXI.strengths, 44, 52, 68, 72, 76, 80].sort((a, b) => a - b);
const MOST_USER_BYTES = 32;

/** Each step's user bytes. H6 deals out what the parity leaves, in fours, to the first steps first. */
function userBytesOf({ chip, ecc, variant }: Setting): number[] {
  const count = stepCount(chip, ecc);
  if (!variant.startsWith('h6')) return times(count, () => SUNXI.userBytes);
  const left = chip.oobSize - count * SUNXI.parityBytes(ecc.strength);
  const dealt = left - (left % SUNXI.userBytes);
  return times(count, (index) => Math.max(0, Math.min(MOST_USER_BYTES, dealt - index * MOST_USER_BYTES)));
}

export const sunxiNand = defineController({
  name: 'sunxi_nand',
  title: 'Allwinner sunxi',
  summary:
    'Four protected user bytes and the parity for each step in the spare area, with or without the randomizer.',
  ecc: 'bch16, 24, 28, 32, then 40 to 80 in fours, over 1024 bytes',
  variants: {
    standard: 'not scrambled',
    scrambled: 'scrambled, as Linux writes it',
    'scrambled-image': 'scrambled, as the image builder writes it: the marker is set after encoding',
    h6: 'H6 and H616, not scrambled: what the parity leaves of the spare is user bytes',
    'h6-scrambled': 'H6 and H616, scrambled',
  },
  otherChips: [{ pagesPerBlock: 128 }, { pagesPerBlock: 32 }],
  basis:
    'Checked against the outside image builder, with its randomizer. ' +
    'How Linux scrambles the marker, 512-byte pages, and the strengths and user bytes of H6 follow a description.',
  modes(chip, variant) {
    const [each, once] = variant.startsWith('h6') ? [0, SUNXI.userBytes] : [SUNXI.userBytes, 0];
    return modesOf(chip, {
      kind: 'bch',
      step: chip.pageSize === 512 ? 512 : 1024,
      strengths: H6_STRENGTHS,
      cost: (t) => each + SUNXI.parityBytes(t),
      reserved: once,
    });
  },
  defaultMode: (fitting, _, variant) =>
    fitting.findLast(({ strength }) => variant.startsWith('h6') || SUNXI.strengths.includes(strength)),
  standing({ ecc, variant }) {
    const isBuilders = variant === 'standard' || variant === 'scrambled-image';
    return isBuilders && ecc.step === 1024 && SUNXI.strengths.includes(ecc.strength)
      ? 'checked'
      : 'described';
  },
  layout(setting) {
    const { chip, ecc, variant } = setting;
    const { pageSize, oobSize } = chip;
    const parityBytes = SUNXI.parityBytes(ecc.strength);
    let end = pageSize;
    const slices = userBytesOf(setting).map((length) => {
      const start = end;
      end += length + parityBytes;
      return {
        message: joinAdjacent([bytesAt(start, length)]),
        parity: [bytesAt(start + length, parityBytes)],
      };
    });
    const spare = slices.flatMap(({ message }) => message);
    const positions = contiguous(chip, ecc, (index) => slices[index]);
    const rest = end < pageSize + oobSize ? [[byteRange(end, pageSize + oobSize)]] : [];
    const scrambler = {
      key: sunxiKey(chip.pagesPerBlock),
      streams: [...positions.codewords.map(SUNXI.streamOf), ...rest],
      exempt: variant === 'scrambled-image' ? [bytesAt(pageSize, MARKER_BYTES)] : [],
      stage: 'after-ecc',
    } as const;
    return {
      ...positions,
      ...LSB_FIRST,
      spare,
      code: SUNXI.code(ecc.strength),
      scrambler: variant.includes('scrambled') ? scrambler : undefined,
      ...linuxBadBlocks(chip, 'data'),
      // The encoder keeps a marker FF under the scrambler, and Linux does so for both bytes.
      ...(variant.endsWith('scrambled') && { marker: markerAt(chip, pageSize, MARKER_BYTES) }),
    };
  },
});
