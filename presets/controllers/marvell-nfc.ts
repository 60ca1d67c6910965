import type { BadBlockTable, Layout } from '../../core/layout/model';
import { marvellTable } from '../../core/volume/bad-blocks/rules';
import { factoryMarker } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController, type Chip, type EccMode } from '../controller';
import { backToBack, bch, HAMMING_BYTES, parityFrom, sliceBytes, times } from '../parts';
import { packAt, rearrange } from '../rearrange';

const T = 16;
const PARITY = 30;
const LINUX_PARITY_PITCH = 32;
const HAMMING: EccMode = { kind: 'hamming', strength: 1, step: 256, leastOob: 64 };
const SMALL_PAGE = 512;

/** The strength is always 16 a chunk, so the chunk's size sets the bits per 512 bytes that Linux names. */
const NOMINAL_STRENGTHS = new Map([
  [2048, 4],
  [1024, 8],
  [704, 12],
  [512, 16],
]);

/** The free bytes of the last chunk, by chunk size and page size. */
const LAST_FREE: Readonly<Record<number, Readonly<Record<number, number>>>> = {
  1024: { 2048: 32, 4096: 64, 8192: 160 },
  704: { 2048: 0, 4096: 32, 8192: 64 },
  512: { 2048: 32, 4096: 32, 8192: 32 },
};

function chunksOf({ pageSize }: Chip, step: number, variant: string) {
  const chunk = (data: number, free: number) => ({ data, free, parity: PARITY });
  if (step === 2048) return times(pageSize / step, () => chunk(step, pageSize === 8192 ? 0 : 32));
  const fullChunks = pageSize === 2048 && step === 1024 ? 1 : Math.floor(pageSize / step);
  const lastFree = variant.startsWith('free64') ? 64 : LAST_FREE[step][pageSize];
  return [...times(fullChunks, () => chunk(step, 0)), chunk(pageSize - fullChunks * step, lastFree)];
}

/** Linux gives all the data, then all the free bytes, then each parity in a slot of its own. */
function linuxOrder(placed: ReturnType<typeof backToBack>) {
  const head = packAt(0, [...placed.user, ...placed.spare]);
  const headBytes = head.reduce((sum, { from }) => sum + from.end - from.start, 0) / 8;
  const slots = placed.codewords.flatMap(({ parity }, index) =>
    packAt(headBytes + index * LINUX_PARITY_PITCH, parity),
  );
  return rearrange(placed, [...head, ...slots]);
}

/** The table is signed from the ninth free byte. */
function tableIn(spare: Layout['spare']): BadBlockTable | undefined {
  const signed = sliceBytes(spare, 8, 7).at(0);
  return signed && marvellTable(signed.start / 8);
}

export const marvellNfc = defineController({
  name: 'marvell_nfc',
  title: 'Marvell NFC',
  summary: 'PXA and Armada: chunks of data, free bytes and parity, back to back, with the nibbles swapped.',
  ecc: 'bch16 over 2048, 1024, 704 or 512 bytes (the first three also as bch4, bch8, bch12), hamming',
  variants: {
    standard: 'chip order',
    'linux-raw': 'read through Linux with ECC off, which rearranges the page',
    free64: '2K pages in two chunks, with 64 free bytes',
    'free64-linux-raw': 'the same, read through Linux with ECC off',
  },
  pageSizes: [SMALL_PAGE, 2048, 4096, 8192],
  basis:
    'Checked against a device with one chunk a page. Other chunk sizes follow a description. ' +
    'The Hamming bits are not known, and are fitted on the dump.',
  modes(chip, variant) {
    if (chip.pageSize === SMALL_PAGE) return variant === 'standard' ? [{ ...HAMMING, leastOob: 16 }] : [];
    const pitch = variant.endsWith('linux-raw') ? LINUX_PARITY_PITCH : PARITY;
    const modes = [...NOMINAL_STRENGTHS].map(([step, nominal]): EccMode => {
      const spent = chunksOf(chip, step, variant).reduce((sum, { free }) => sum + free + pitch, 0);
      return { kind: 'bch', strength: T, step, leastOob: spent - pitch + PARITY, alias: `bch${nominal}` };
    });
    const is2k = chip.pageSize === 2048;
    if (variant.startsWith('free64')) return modes.filter(({ step }) => is2k && step === 1024);
    return is2k && variant === 'standard' ? [...modes, HAMMING] : modes;
  },
  defaultMode: (fitting) => fitting[0],
  standing({ chip, ecc, variant }) {
    if (ecc.kind === 'hamming') return 'positions-only';
    return variant === 'standard' && ecc.step === chip.pageSize ? 'checked' : 'described';
  },
  layout({ chip, ecc, variant }) {
    const marker = factoryMarker(chip);
    if (ecc.kind === 'hamming') {
      // A small page keeps eight bytes for a code of six.
      return (chip.pageSize === SMALL_PAGE ? [8, 10] : [40]).map((start) => ({
        ...parityFrom(chip, ecc, start, HAMMING_BYTES),
        marker,
        code: linuxHamming(ecc.step, 'linux'),
      }));
    }
    const placed = backToBack(chunksOf(chip, ecc.step, variant));
    const positions = variant.endsWith('linux-raw') ? linuxOrder(placed) : placed;
    return {
      ...positions,
      code: bch(T, 0x8003),
      messageOrder: 'nibble',
      parityOrder: 'nibble',
      marker: placed.codewords.length === 1 ? marker : undefined,
      badBlockTable: tableIn(positions.spare),
    };
  },
});
