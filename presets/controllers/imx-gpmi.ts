import type { Layout, Range } from '../../core/layout/model';
import { byteRange, intersect } from '../../core/layout/ranges';
import { linuxBadBlocks, markerAt } from '../bad-blocks';
import { defineController, type Chip, type EccNeed } from '../controller';
import { bch, bytesAt, LSB_FIRST, modesOf, sequence, stepCount, times } from '../parts';
import { moveRanges, packAt, rearrange } from '../rearrange';

const METADATA = 10;
/** Above this spare size, Linux chooses a strength by where the marker falls. */
const LARGE_OOB = 1024;

const degreeFor = (step: number) => (step === 1024 ? 14 : 13);

/** `count` steps of data and parity from byte `offset`, as one stream of bits with no regard for bytes. */
export function bitPackedSteps(offset: number, count: number, { step, strength }: EccNeed) {
  const parityBits = degreeFor(step) * strength;
  return times(count, (index): { data: Range; parity: Range } => {
    const start = offset * 8 + index * (step * 8 + parityBits);
    const end = start + step * 8;
    return { data: { start, end }, parity: { start: end, end: end + parityBits } };
  });
}

function chipOrder(chip: Chip, ecc: EccNeed) {
  const steps = bitPackedSteps(METADATA, stepCount(chip, ecc), ecc);
  return {
    codewords: steps.map(({ data, parity }, index) => ({
      message: [index === 0 ? { start: 0, end: data.end } : data],
      parity: [parity],
    })),
    user: steps.map(({ data }) => data),
    spare: [bytesAt(0, METADATA)],
  };
}

/** The metadata is a codeword of its own, before the steps of data. */
function withMetadataParity(chip: Chip, ecc: EccNeed): ReturnType<typeof chipOrder> {
  const metadata = bytesAt(0, METADATA);
  const parity = { start: metadata.end, end: metadata.end + degreeFor(ecc.step) * ecc.strength };
  const steps = bitPackedSteps(parity.end / 8, stepCount(chip, ecc), ecc);
  return {
    codewords: [{ data: metadata, parity }, ...steps].map((step) => ({
      message: [step.data],
      parity: [step.parity],
    })),
    user: steps.map(({ data }) => data),
    spare: [metadata],
  };
}

const hasMarkerInData = (chip: Chip, ecc: EccNeed) =>
  intersect([bytesAt(chip.pageSize, 1)], chipOrder(chip, ecc).user).length > 0;

/**
 * Linux undoes the swap, if the board has it on. It joins the data, and puts the metadata and the packed parity in
 * the spare area.
 */
function linuxOrder(
  { pageSize, oobSize }: Chip,
  placed: ReturnType<typeof chipOrder>,
  swapped: boolean,
): Partial<Layout> {
  const [first, marker] = swapped ? [pageSize, 0] : [0, pageSize];
  const swap = packAt(0, [
    bytesAt(first, 1),
    byteRange(1, pageSize),
    bytesAt(marker, 1),
    byteRange(pageSize + 1, pageSize + oobSize),
  ]);
  const order = [...placed.user, ...placed.spare, ...placed.codewords.flatMap(({ parity }) => parity)];
  return {
    codewords: rearrange(placed, packAt(0, moveRanges(order, swap))).codewords,
    user: [bytesAt(0, pageSize)],
    spare: [bytesAt(pageSize, METADATA)],
  };
}

export const imxGpmi = defineController({
  name: 'imx_gpmi',
  title: 'NXP i.MX GPMI',
  summary: 'Ten metadata bytes, then data and parity as one stream of bits; the marker is swapped aside.',
  ecc: 'bch2 to bch62 in twos, over 512 or 1024 bytes',
  variants: {
    standard: 'chip order, with the marker swap',
    'no-swap': 'i.MX23, or fsl,no-blockmark-swap: the marker is the first byte',
    'linux-raw': 'read through Linux with ECC off, which rearranges the page',
    'no-swap-linux-raw': 'the same on a board that does not swap',
    'metadata-parity':
      'over 1024 OOB bytes, where no strength keeps the marker in data: the metadata has its own parity',
    'metadata-parity-no-swap': 'the same on a board that does not swap',
  },
  basis:
    'Checked against i.MX28 pages of 2048+64 bytes at strength 8, with the swap. The rest follows a description. ' +
    'The polynomial for 1024-byte steps is not known, and is fitted on the dump.',
  modes(chip, variant) {
    const hasOwnParity = variant.startsWith('metadata-parity');
    const steps = [512, 1024].filter((step) => step >= Math.min(chip.oobSize, LARGE_OOB));
    if (hasOwnParity && chip.oobSize <= LARGE_OOB) return [];
    return steps.flatMap((step) =>
      modesOf(chip, {
        kind: 'bch',
        step,
        strengths: sequence(2, 62, 2),
        cost: (t) => ((degreeFor(step) * t) / 8) * (1 + (hasOwnParity ? step / chip.pageSize : 0)),
        reserved: METADATA,
      }),
    );
  },
  defaultMode: (fitting, chip, variant) =>
    fitting.findLast(
      (ecc) =>
        ecc.step === fitting[0].step &&
        (chip.oobSize <= LARGE_OOB || variant.startsWith('metadata-parity') || hasMarkerInData(chip, ecc)),
    ),
  standing({ chip, ecc, variant }) {
    if (ecc.step === 1024) return 'positions-only';
    return variant === 'standard' && chip.pageSize === 2048 && ecc.strength === 8 ? 'checked' : 'described';
  },
  layout({ chip, ecc, variant }) {
    const placed = (variant.startsWith('metadata-parity') ? withMetadataParity : chipOrder)(chip, ecc);
    const [swapped, isRaw] = [!variant.includes('no-swap'), variant.endsWith('linux-raw')];
    const swaps: Layout['swaps'] = swapped ? [[0, chip.pageSize]] : [];
    return {
      ...(isRaw ? linuxOrder(chip, placed, swapped) : { ...placed, swaps }),
      ...LSB_FIRST,
      ...linuxBadBlocks(chip, 'data'),
      code: bch(ecc.strength, ecc.step === 1024 ? 0x402b : 0x201b),
      marker: markerAt(chip, swapped || isRaw ? chip.pageSize : 0),
    };
  },
});
