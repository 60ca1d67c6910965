import type { Layout } from '../../core/layout/model';
import { linuxBadBlocks } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController, type Chip, type EccMode } from '../controller';
import {
  bch,
  bchBytes,
  bytesAt,
  contiguous,
  modesOf,
  parityFrom,
  sequence,
  stepCount,
  times,
} from '../parts';

const SECTOR = 512;
const HAMMING_SLICE = 16;

const OLD = { m: 13, poly: 0x201b, steps: [512], mostSlice: 16 };
const NEW = { m: 14, poly: 0x5803, steps: [512, 1024], mostSlice: 128 };

/** `slice` is the spare bytes per 512 data bytes, where the device tree or the controller takes fewer than there are. */
const FORMS = {
  v5: { ...NEW, slice: undefined },
  v4: { ...OLD, slice: undefined },
  'v5-oob16': { ...NEW, slice: 16 },
  'v4-oob16': { ...OLD, slice: 16 },
  'v5-oob27': { ...NEW, slice: 27 },
  'v5-oob32': { ...NEW, slice: 32 },
  'v5-oob64': { ...NEW, slice: 64 },
};
type Variant = keyof typeof FORMS;

function sliceOf(chip: Chip, variant: Variant): number {
  const { slice, mostSlice } = FORMS[variant];
  return slice ?? Math.min(mostSlice, Math.floor(chip.oobSize / (chip.pageSize / SECTOR)));
}

/** The parity ends its step's slice of the spare, and all the bits before it are protected. */
function bchPositions(chip: Chip, ecc: EccMode, variant: Variant): Partial<Layout> {
  const length = sliceOf(chip, variant) * (ecc.step / SECTOR);
  const slices = times(stepCount(chip, ecc), (index) => bytesAt(chip.pageSize + index * length, length));
  const parityBits = FORMS[variant].m * ecc.strength;
  return {
    ...contiguous(chip, ecc, (index) => {
      const { start, end } = slices[index];
      return { message: [{ start, end: end - parityBits }], parity: [{ start: end - parityBits, end }] };
    }),
    // JFFS2 writes its clean marker there without parity.
    erasedIgnores: slices.map(({ start }) => bytesAt(start / 8, length - Math.ceil(parityBits / 8))),
  };
}

export const brcmnand = defineController<Variant>({
  name: 'brcmnand',
  title: 'Broadcom brcmnand',
  summary: 'Each step owns a slice of the spare area, which ends in its parity and is otherwise protected.',
  ecc: 'bch1 to bch32 over 512 bytes, bch2 to bch64 in twos over 1024, hamming',
  variants: {
    v5: 'controller v5.0 and later',
    v4: 'before v5.0, which uses at most 16 spare bytes a sector',
    'v5-oob16': 'v5.0 and later, using 16 spare bytes a sector',
    'v4-oob16': 'before v5.0, using 16 spare bytes a sector',
    'v5-oob27': 'v5.0 and later, using 27 spare bytes a sector',
    'v5-oob32': 'using 32 spare bytes a sector, the most before v6.0',
    'v5-oob64': 'using 64 spare bytes a sector, the most from v6.0 on, except on v7.2',
  },
  basis:
    'Checked with 512-byte steps and 16-byte slices, against a device and two outside encoders. Other slices ' +
    'follow a description. The Hamming bits and the polynomial for 1024-byte steps are fitted on the dump.',
  modes(chip, variant) {
    const { m, steps, slice, mostSlice } = FORMS[variant];
    const sectors = chip.pageSize / SECTOR;
    const bchModes = steps.flatMap((step) => {
      const size = step / SECTOR;
      // One byte of the slice stays free for the marker.
      const cost = (t: number) => Math.ceil((bchBytes(m, t) + 1) / size) * size;
      return modesOf(chip, { kind: 'bch', step, strengths: sequence(size, 32 * size, size), cost });
    });
    const hamming = modesOf(chip, {
      kind: 'hamming',
      step: SECTOR,
      strengths: [1],
      cost: () => HAMMING_SLICE,
    });
    const modes = sliceOf(chip, variant) === HAMMING_SLICE ? [...bchModes, ...hamming] : bchModes;
    if (slice === undefined) return modes.filter(({ leastOob }) => leastOob <= mostSlice * sectors);
    const leastOob = slice * sectors;
    return modes.filter((mode) => mode.leastOob <= leastOob).map((mode) => ({ ...mode, leastOob }));
  },
  defaultMode: (fitting) => fitting.findLast(({ step, strength }) => step === SECTOR && strength % 4 === 0),
  standing({ chip, ecc, variant }) {
    if (ecc.kind === 'hamming' || ecc.step !== SECTOR) return 'positions-only';
    return sliceOf(chip, variant) === 16 ? 'checked' : 'described';
  },
  layout: ({ chip, ecc, variant }) => ({
    ...(ecc.kind === 'hamming'
      ? { ...parityFrom(chip, ecc, 6, 3, HAMMING_SLICE), code: linuxHamming(SECTOR, 'linux') }
      : { ...bchPositions(chip, ecc, variant), code: bch(ecc.strength, FORMS[variant].poly) }),
    ...linuxBadBlocks(chip, 'data'),
  }),
});
