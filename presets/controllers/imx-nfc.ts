import type { Layout } from '../../core/layout/model';
import { factoryMarker, markerAt } from '../bad-blocks';
import { linuxHamming, QUALCOMM_RS } from '../codes';
import { defineController, type Setting } from '../controller';
import { codesInSlots } from '../guesses';
import { bytesAt, HAMMING_BYTES, modesOf, stepCount, times } from '../parts';

const STEP = 512;
const SMALL_SLICE = 16;
const LARGE_SLICE = 26;
/** The controller handles no more of the spare area. */
const MOST_OOB = 218;
/** Where the parity starts in a slice. */
const HAMMING_START = 6;
const PARITY_START = 7;

/** Each step has a slice of the spare, which on the chip follows its data. */
function stepsOf({ chip, ecc, variant }: Setting) {
  const count = stepCount(chip, ecc);
  const slice =
    ecc.kind === 'hamming' ? SMALL_SLICE : Math.floor(Math.min(chip.oobSize, MOST_OOB) / count) & ~1;
  return times(count, (index) =>
    variant === 'linux-raw'
      ? { data: index * STEP, slice: chip.pageSize + index * slice }
      : { data: index * (STEP + slice), slice: index * (STEP + slice) + STEP },
  );
}

function positions(setting: Setting, start: number, length: number, protectedFree = 0) {
  const { chip } = setting;
  const steps = stepsOf(setting);
  const free = (slice: number) => (protectedFree > 0 ? [bytesAt(slice, protectedFree)] : []);
  return {
    user: steps.map(({ data }) => bytesAt(data, STEP)),
    codewords: steps.map(({ data, slice }) => ({
      message: [bytesAt(data, STEP), ...free(slice)],
      parity: [bytesAt(slice + start, length)],
    })),
    // Linux looks in the first slice, which on a large page is not where the factory marks.
    marker: chip.pageSize === STEP ? factoryMarker(chip) : markerAt(chip, steps[0].slice),
  } satisfies Partial<Layout>;
}

export const imxNfc = defineController({
  name: 'imx_nfc',
  title: 'Freescale i.MX NFC',
  summary: 'i.MX21, 25, 27, 51 and 53 (mxc_nand): 512 data bytes and a slice of the spare, back to back.',
  ecc: 'hamming (i.MX21 and 27), bch4, bch8, rs4, rs8',
  variants: {
    standard: 'chip order',
    'linux-raw': 'read through Linux with ECC off, which joins the data',
  },
  pageSizes: [512, 2048, 4096],
  basis:
    "The positions follow Linux's driver. It reveals neither the kind of code nor the protected spare bytes, " +
    'so Hamming, BCH and the usual 9-bit Reed-Solomon codes are fitted on the dump. Where none fits, bch4:off takes the data uncorrected.',
  modes: (chip) => [
    ...(['bch', 'rs'] as const).flatMap((kind) =>
      modesOf(chip, {
        kind,
        step: STEP,
        strengths: [4, 8],
        cost: (t) => (t === 4 ? SMALL_SLICE : LARGE_SLICE),
      }),
    ),
    ...modesOf(chip, { kind: 'hamming', step: STEP, strengths: [1], cost: () => SMALL_SLICE }),
  ],
  standing: 'positions-only',
  layout(setting) {
    const { kind, strength } = setting.ecc;
    // Five bytes are kept for the Hamming code, of which the data's needs three.
    if (kind === 'hamming') {
      return times(3, (offset) => ({
        ...positions(setting, HAMMING_START + offset, HAMMING_BYTES),
        code: linuxHamming(STEP, 'linux'),
      }));
    }
    // The 9 or 18 parity bytes are exactly 2t symbols of 9 bits.
    const reedSolomon = { ...QUALCOMM_RS, t: strength, poly: 0x211, packedData: true };
    return [PARITY_START, 0].flatMap((protectedFree) => {
      const placed = positions(setting, PARITY_START, (2 * strength * 9) / 8, protectedFree);
      return kind === 'rs' ? { ...placed, code: reedSolomon } : codesInSlots(placed, strength);
    });
  },
});
