import { linuxBadBlocks } from '../bad-blocks';
import { OMAP_HAMMING } from '../codes';
import { defineController } from '../controller';
import { bch, bchBytes, HAMMING_BYTES, MARKER_BYTES, modesOf, parityFrom } from '../parts';

const STEP = 512;
const VENDOR_START = 12;

/** Below strength 16, a byte follows each parity: 00 from the hardware, unused in the software schemes. */
const pitchOf = (t: number) => bchBytes(13, t) + (t < 16 ? 1 : 0);

export const omapGpmc = defineController({
  name: 'omap_gpmc',
  title: 'TI OMAP and AM335x GPMC',
  summary: 'Parity from the start of the spare area, just after the marker.',
  ecc: 'hamming, bch4, bch8, bch16',
  variants: {
    standard: 'the hardware schemes, which the boot ROM reads',
    software: 'BCH with software correction, which is masked',
    'omap3-vendor': 'BCH8 of OMAP3 vendor kernels, from spare byte 12',
  },
  otherChips: [{ busWidth: 16 }],
  basis:
    'Checked against outside encoders for Hamming on a 16-bit bus and for the vendor layout. ' +
    'The other schemes follow a description.',
  modes(chip, variant) {
    const family = { kind: 'bch', step: STEP, cost: pitchOf, reserved: MARKER_BYTES } as const;
    if (variant === 'software') return modesOf(chip, { ...family, strengths: [4, 8] });
    if (variant === 'omap3-vendor') {
      return modesOf(chip, {
        ...family,
        strengths: [8],
        cost: (t) => bchBytes(13, t),
        reserved: VENDOR_START,
      });
    }
    const reserved = chip.busWidth / 8;
    return [
      ...modesOf(chip, { kind: 'hamming', step: STEP, strengths: [1], cost: () => HAMMING_BYTES, reserved }),
      ...modesOf(chip, { ...family, strengths: [4, 8, 16] }),
    ];
  },
  defaultMode: (fitting) => fitting.find(({ strength }) => strength === 8),
  standing: ({ chip, ecc, variant }) =>
    variant === 'omap3-vendor' || (ecc.kind === 'hamming' && chip.busWidth === 16) ? 'checked' : 'described',
  layout({ chip, ecc, variant }) {
    const badBlocks = linuxBadBlocks(chip, 'data');
    if (ecc.kind === 'hamming') {
      return { ...parityFrom(chip, ecc, chip.busWidth / 8, HAMMING_BYTES), ...badBlocks, code: OMAP_HAMMING };
    }
    const bytes = bchBytes(13, ecc.strength);
    const pitch = pitchOf(ecc.strength);
    const positions =
      variant === 'omap3-vendor'
        ? parityFrom(chip, ecc, VENDOR_START, bytes)
        : parityFrom(chip, ecc, MARKER_BYTES, variant === 'software' ? bytes : pitch, pitch);
    return {
      ...positions,
      ...badBlocks,
      code: bch(ecc.strength, 0x201b),
      parityMask: variant === 'software' ? 'erased' : 'none',
    };
  },
});
