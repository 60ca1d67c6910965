import type { Codeword, Range } from '../../core/layout/model';
import { byteRange, joinAdjacent, storedRanges } from '../../core/layout/ranges';
import { linuxBadBlocks, markerAt } from '../bad-blocks';
import { defineController } from '../controller';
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

const pitchOf = (t: number) => SUNXI.userBytes + SUNXI.parityBytes(t);

export const sunxiNand = defineController({
  name: 'sunxi_nand',
  title: 'Allwinner sunxi',
  summary:
    'Four protected user bytes and the parity for each step in the spare area, with or without the randomizer.',
  ecc: 'bch16, 24, 28, 32, 40, 48, 56, 60, 64, over 1024 bytes',
  variants: {
    standard: 'not scrambled',
    scrambled: 'scrambled, as Linux writes it',
    'scrambled-image': 'scrambled, as the image builder writes it: the marker is set after encoding',
  },
  otherChips: [{ pagesPerBlock: 128 }, { pagesPerBlock: 32 }],
  basis:
    'Checked against the outside image builder, with its randomizer. ' +
    'How Linux scrambles the marker, and 512-byte pages, follow a description.',
  modes: (chip) =>
    modesOf(chip, {
      kind: 'bch',
      step: chip.pageSize === 512 ? 512 : 1024,
      strengths: SUNXI.strengths,
      cost: pitchOf,
    }),
  standing: ({ ecc, variant }) => (variant !== 'scrambled' && ecc.step === 1024 ? 'checked' : 'described'),
  layout({ chip, ecc, variant }) {
    const { pageSize, oobSize } = chip;
    const count = stepCount(chip, ecc);
    const pitch = pitchOf(ecc.strength);
    const spare = times(count, (index) => bytesAt(pageSize + index * pitch, SUNXI.userBytes));
    const positions = contiguous(chip, ecc, (index) => ({
      message: [spare[index]],
      parity: [bytesAt(spare[index].end / 8, SUNXI.parityBytes(ecc.strength))],
    }));
    const rest = count * pitch < oobSize ? [[byteRange(pageSize + count * pitch, pageSize + oobSize)]] : [];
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
      scrambler: variant === 'standard' ? undefined : scrambler,
      ...linuxBadBlocks(chip, 'data'),
      // The encoder keeps a marker FF under the scrambler, and Linux does so for both bytes.
      ...(variant === 'scrambled' && { marker: markerAt(chip, pageSize, MARKER_BYTES) }),
    };
  },
});
