/** Finds which stored bit holds which of a Hamming code's parities, when its positions and step are known. */
import { bitMask, setBit } from '../../binary/bits';
import { hammingChecks, hammingEncoder } from '../../codes/hamming';
import type { HammingBit, HammingCode, Layout } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import type { SamplePage } from '../evidence';
import { gather, messageOf, sampleWords } from '../sample/words';

const WORDS = 128;
const LEAST_WORDS = 24;
const MOST_PARITY_BITS = 32;
const SHARES_KEPT = [0.6, 0.4];

const bitOf = (stream: Uint8Array, index: number) => (stream[index >> 3] & bitMask(index)) !== 0;

/** For each stream, bit `index` of it as +1 or -1. */
function signs(streams: readonly Uint8Array[], index: number): number[] {
  return streams.map((stream) => (bitOf(stream, index) ? -1 : 1));
}

const correlation = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, sign, i) => sum + sign * b[i], 0);

interface Pair {
  readonly computed: Uint8Array;
  readonly stored: Uint8Array;
}

/** For each computed parity, the stored bit that follows it most closely, and whether that is inverted. */
function closestBits(pairs: readonly Pair[], checks: number, length: number) {
  const [computed, stored] = [pairs.map((pair) => pair.computed), pairs.map((pair) => pair.stored)];
  const columns = Array.from({ length }, (_, place) => signs(stored, place));
  return Array.from({ length: checks }, (_, check) => {
    const column = signs(computed, check);
    const closeness = columns.map((other) => correlation(column, other));
    const place = closeness.reduce(
      (best, value, i) => (Math.abs(value) > Math.abs(closeness[best]) ? i : best),
      0,
    );
    return { place, inverted: closeness[place] < 0 };
  });
}

/** A flip spoils half of a word's parities, so each round drops the words that agree least with the last. */
function matchBits(all: readonly Pair[], checks: number, length: number) {
  let matches = closestBits(all, checks, length);
  for (const share of SHARES_KEPT) {
    const earlier = matches;
    const misses = ({ computed, stored }: Pair) =>
      earlier.filter(
        ({ place, inverted }, check) => (bitOf(computed, check) !== bitOf(stored, place)) !== inverted,
      ).length;
    const kept = all
      .toSorted((a, b) => misses(a) - misses(b))
      .slice(0, Math.max(LEAST_WORDS, share * all.length));
    matches = closestBits(kept, checks, length);
  }
  return matches;
}

export function fitHamming(
  layout: Layout,
  { step }: HammingCode,
  pages: readonly SamplePage[],
): Layout | undefined {
  const words = sampleWords(layout, pages, WORDS);
  if (words.length < LEAST_WORDS) return undefined;
  const length = bitLength(words[0].codeword.parity);
  if (length > MOST_PARITY_BITS) return undefined;

  const checks = hammingChecks(step);
  const parityOf = hammingEncoder({ kind: 'hamming', step, bits: checks });
  const pairs = words.map((word) => ({
    computed: parityOf(messageOf(word, 'msb')),
    stored: gather(word.page, word.codeword.parity, 'msb'),
  }));
  const matches = matchBits(pairs, checks.length, length);
  if (new Set(matches.map(({ place }) => place)).size < checks.length) return undefined;

  const mask = new Uint8Array(Math.ceil(length / 8));
  const bits = Array.from({ length }, (_, place): HammingBit => {
    const check = matches.findIndex((match) => match.place === place);
    const isMostlySet = () => 2 * pairs.filter(({ stored }) => bitOf(stored, place)).length > pairs.length;
    if (check === -1 ? isMostlySet() : matches[check].inverted) setBit(mask, place);
    return check === -1 ? '-' : checks[check];
  });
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
