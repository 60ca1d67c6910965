import type { Layout } from '../../core/layout/model';
import { byteRange } from '../../core/layout/ranges';
import { markerAt } from '../bad-blocks';
import { defineController } from '../controller';
import { bch, bchBytes, bytesAt, modesOf, sequence } from '../parts';

const PAGE = 2048;
/** The controller uses 64 spare bytes, however many the chip has. */
const END = PAGE + 64;
const WORD = 4;

/** The controller keeps the chip's bytes as big-endian words, and Linux copies them as they are. */
const reversed = (offset: number) => offset ^ (WORD - 1);

const reversedRange = (start: number, end: number) =>
  sequence(start, end - 1).map((offset) => bytesAt(reversed(offset), 1));

/** The swaps that give the data as Linux sees it. */
const wordSwaps = (): Layout['swaps'] =>
  sequence(0, PAGE - 1)
    .filter((offset) => offset < reversed(offset))
    .map((offset) => [offset, reversed(offset)]);

export const vybridNfc = defineController({
  name: 'vybrid_nfc',
  title: 'Freescale Vybrid',
  summary:
    'VF610: one step a page, whose parity ends at spare byte 64. Linux sees each 4-byte word reversed.',
  ecc: 'bch24, bch32, over 2048 bytes',
  variants: {
    standard: 'chip order; the data comes out as Linux sees it',
    'linux-raw': 'read through Linux with ECC off, so with each word reversed',
  },
  pageSizes: [PAGE],
  basis:
    "The positions follow Linux's driver. The code and the protected spare bytes are not known, " +
    'and are fitted on the dump.',
  modes: (chip) => modesOf(chip, { kind: 'bch', step: PAGE, strengths: [24, 32], cost: () => END - PAGE }),
  standing: 'positions-only',
  layout({ chip, ecc, variant }) {
    const inChipOrder = variant === 'standard';
    const stored = (start: number, end: number) =>
      inChipOrder ? [byteRange(start, end)] : reversedRange(start, end);
    const parityStart = END - bchBytes(15, ecc.strength);
    return [parityStart, PAGE].map((messageEnd) => ({
      codewords: [{ message: stored(0, messageEnd), parity: stored(parityStart, END) }],
      user: [bytesAt(0, PAGE)],
      swaps: inChipOrder ? wordSwaps() : [],
      code: bch(ecc.strength, 0x8003),
      marker: markerAt(chip, inChipOrder ? reversed(PAGE) : PAGE),
    }));
  },
});
