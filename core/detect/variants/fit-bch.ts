/**
 * Finds a BCH code's polynomial, bit order and mask when its positions and strength are known. Codewords
 * without flips are multiples of the field's polynomial, plus a constant that masks and inversion add. So
 * they all leave one remainder, and under a wrong polynomial hardly two do.
 */
import { reorderTable, xorInto } from '../../binary/bits';
import { parityBits } from '../../codes/codes';
import { degreeOf, primitivePolynomials } from '../../codes/field';
import { storedParityOf } from '../../ecc/stored-parity';
import type { BchCode, BitOrder, Layout } from '../../layout/model';
import type { SamplePage } from '../evidence';
import { BIT_ORDERS, commonPolynomials, MASKINGS, NO_MASK, type Reach } from './usual';
import { gather, sampleWords, streamOf, type Word } from '../sample/words';

const WORDS: Readonly<Record<Reach, number>> = { common: 48, all: 24 };
const LEAST_AGREEING = 3;

/** What the low byte of a 16-bit register, and from entry 256 on its high byte, become 16 shifts later. */
function remainderTable(poly: number): Uint16Array {
  const aligned = poly << (16 - degreeOf(poly));
  const table = new Uint16Array(512);
  let value = aligned & 0xffff;
  for (const half of [0, 256]) {
    for (let bit = 1; bit < 256; bit <<= 1) {
      for (let below = 0; below < bit; below++) table[half + bit + below] = value ^ table[half + below];
      value = (value << 1) ^ (value & 0x8000 ? aligned : 0);
    }
  }
  return table;
}

/** The remainders of all streams. They advance side by side, as each step waits for the last of its own. */
function remainders(columns: Uint16Array, count: number, table: Uint16Array): Uint16Array {
  const registers = new Uint16Array(count);
  for (let at = 0; at < columns.length; at += count) {
    for (let i = 0; i < count; i++) {
      const sum = registers[i] ^ columns[at + i];
      registers[i] = table[sum & 0xff] ^ table[256 + (sum >> 8)];
    }
  }
  return registers;
}

/** The first 16 bits of every word's message and parity, then the next 16, and so on. */
function interleave(words: readonly Word[], layout: Layout, code: BchCode, order: BitOrder): Uint16Array {
  const streams = words.map((word) => streamOf(word, layout, code, order));
  const columns = new Uint16Array(streams.length * Math.ceil(streams[0].length / 2));
  streams.forEach((stream, i) => {
    for (let at = 0; at < stream.length; at++)
      columns[(at >> 1) * streams.length + i] |= stream[at] << (at & 1 ? 0 : 8);
  });
  return columns;
}

function agreeingWords(words: readonly Word[], registers: Uint16Array): Word[] {
  const sorted = registers.toSorted();
  const shared = sorted.find((value, i) => sorted[i + LEAST_AGREEING - 1] === value);
  return words.filter((_, i) => registers[i] === shared);
}

/** What a word's stored parity differs by from the parity that the layout computes. */
function mismatch(layout: Layout, code: BchCode, { page, codeword }: Word): Uint8Array {
  const difference = gather(page, codeword.parity, layout.parityOrder);
  xorInto(difference, storedParityOf(layout, codeword, code)(page));
  const padding = difference.length * 8 - layout.parityShift - parityBits(code);
  return gather(
    difference,
    [{ start: layout.parityShift, end: difference.length * 8 - Math.max(0, padding) }],
    'msb',
  );
}

/** Every factor of the generator makes remainders agree. Only the right one makes the whole parity agree. */
function withMask(layout: Layout, code: BchCode, [first, second]: readonly Word[]): Layout | undefined {
  const mask = mismatch(layout, code, first);
  if (mask.join() !== mismatch(layout, code, second).join()) return undefined;
  const named = MASKINGS.map((masking) => ({ ...layout, ...masking })).find((masked) =>
    mismatch(masked, code, first).every((byte) => byte === 0),
  );
  if (named) return named;
  const stored = gather(first.page, first.codeword.parity, layout.parityOrder);
  xorInto(stored, storedParityOf(layout, first.codeword, code)(first.page));
  const table = reorderTable('msb', layout.parityOrder);
  return { ...layout, parityMask: [...stored].map((byte) => table[byte]) };
}

/** The layout with the polynomial of the same degree, the bit order and the mask that the pages show. */
export function fitBch(
  layout: Layout,
  given: BchCode,
  pages: readonly SamplePage[],
  reach: Reach,
): Layout | undefined {
  const words = sampleWords(layout, pages, WORDS[reach]);
  if (words.length < LEAST_AGREEING) return undefined;

  const m = degreeOf(given.poly);
  const orders = BIT_ORDERS.map((order) => ({ order, columns: interleave(words, layout, given, order) }));
  for (const poly of reach === 'common' ? commonPolynomials(m) : primitivePolynomials(m)) {
    const table = remainderTable(poly);
    for (const { order, columns } of orders) {
      const agreeing = agreeingWords(words, remainders(columns, words.length, table));
      if (agreeing.length === 0) continue;
      const code = { ...given, poly };
      const fitted = withMask(
        { ...layout, ...NO_MASK, code, messageOrder: order, parityOrder: order },
        code,
        agreeing,
      );
      if (fitted) return fitted;
    }
  }
  return undefined;
}

/** Whether some codewords look clean under the layout's own polynomial. Far cheaper than building a decoder. */
export function showsCleanCodewords(layout: Layout, code: BchCode, pages: readonly SamplePage[]): boolean {
  const words = sampleWords(layout, pages, WORDS.all);
  if (words.length < LEAST_AGREEING) return false;
  const columns = interleave(words, layout, code, layout.messageOrder);
  return agreeingWords(words, remainders(columns, words.length, remainderTable(code.poly))).length > 0;
}
