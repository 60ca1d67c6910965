/** Finds which stored bit holds which of a Hamming code's parities, when its positions and step are known. */
import { bitMask, setBit } from '../../ecc/bits';
import { hammingChecks, hammingEncoder } from '../../ecc/hamming';
import type { HammingBit, HammingCode, Layout } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import { gather, messageOf, sampleWords } from './words';

const WORDS = 128;
const LEAST_WORDS = 24;
const MOST_PARITY_BITS = 32;

/** For each stream, bit `index` of it as +1 or -1. */
function signs(streams: readonly Uint8Array[], index: number): number[] {
  return streams.map((stream) => (stream[index >> 3] & bitMask(index) ? -1 : 1));
}

const correlation = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, sign, i) => sum + sign * b[i], 0);

/** Each parity goes to the stored bit that follows it most closely, as it is or inverted. */
export function fitHamming(
  layout: Layout,
  { step }: HammingCode,
  pages: readonly SamplePage[],
): Layout | undefined {
  const words = sampleWords(layout, pages, WORDS);
  if (words.length < LEAST_WORDS) return undefined;
  const { message, parity } = words[0].codeword;
  const length = bitLength(parity);
  if (length > MOST_PARITY_BITS || bitLength(message) > step * 8) return undefined;

  const checks = hammingChecks(step);
  const parityOf = hammingEncoder({ kind: 'hamming', step, bits: checks });
  const computed = words.map((word) => parityOf(messageOf(word, 'msb')));
  const stored = words.map(({ page, codeword }) => gather(page, codeword.parity, 'msb'));
  const columns = Array.from({ length }, (_, index) => signs(stored, index));

  const bits: HammingBit[] = columns.map(() => '-');
  const expected = columns.map(() => words.map(() => 1));
  for (const [index, check] of checks.entries()) {
    const column = signs(computed, index);
    const closeness = columns.map((other) => Math.abs(correlation(column, other)));
    const place = closeness.indexOf(Math.max(...closeness));
    if (bits[place] !== '-') return undefined;
    bits[place] = check;
    expected[place] = column;
  }

  const mask = new Uint8Array(Math.ceil(length / 8));
  columns.forEach((column, index) => correlation(column, expected[index]) < 0 && setBit(mask, index));
  const isAll = (value: number) => mask.every((byte) => byte === value);
  return {
    ...layout,
    code: { kind: 'hamming', step, bits },
    messageOrder: 'msb',
    parityOrder: 'msb',
    invertMessage: false,
    invertParity: false,
    parityShift: 0,
    parityMask: isAll(0) ? 'none' : isAll(0xff) ? 'erased' : [...mask],
  };
}
