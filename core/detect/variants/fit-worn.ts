/** Checks or finds a BCH code at known positions on a worn chip, where no codeword is free of flips. */
import { setBits } from '../../binary/bits';
import { parityBits } from '../../codes/codes';
import { degreeOf, fieldOf, type Field } from '../../codes/field';
import type { BchCode, BitOrder, Layout } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import { minimalPolynomial, primitiveSteps, standardField } from '../bch/root';
import type { SamplePage } from '../evidence';
import { errorLocator, spectrumOf, splits } from './syndromes';
import { BIT_ORDERS, NO_MASK } from './usual';
import { sampleWords, streamOf } from '../sample/words';

const WORDS_TO_CHECK = 4;
const WORDS_TO_SEARCH = 2;
const MASKS = ['none', 'erased'] as const;

/** A word within t flips of all zeros or all ones passes under every polynomial. */
function isVaried(stream: Uint8Array, t: number): boolean {
  let [notZero, notOnes] = [0, 0];
  for (const byte of stream) {
    if (byte !== 0) notZero++;
    if (byte !== 0xff) notOnes++;
    if (Math.min(notZero, notOnes) > t + 1) return true;
  }
  return false;
}

interface Probe {
  readonly layout: Layout;
  readonly code: BchCode;
  readonly pages: readonly SamplePage[];
  readonly count: number;
}

/** Gives the error locators of some sampled words, under the code whose first root is α^step. */
function locatorsIn({ layout, code, pages, count }: Probe, field: Field, order: BitOrder) {
  const words = sampleWords(layout, pages, 2 * count);
  const bits = bitLength(words.at(0)?.codeword.message ?? []) + parityBits(code);
  const streams = words
    .map((word) => streamOf(word, layout, code, order))
    .filter((stream) => isVaried(stream, code.t))
    .slice(0, count);
  const erased = new Uint8Array(Math.ceil(bits / 8));
  setBits(erased, 0, bits, 'msb');
  const spectrum = spectrumOf(field, [...streams, erased], bits);
  const syndromes = new Uint16Array(2 * code.t);

  return (step: number, mask: (typeof MASKS)[number]): Uint16Array[] => {
    const rows = Array.from(syndromes, (_, j) => spectrum((step * (j + 1)) % field.order));
    return streams.map((_, word) => {
      rows.forEach((row, j) => (syndromes[j] = row[word] ^ (mask === 'erased' ? row[streams.length] : 0)));
      return errorLocator(field, syndromes);
    });
  };
}

/** False if no sampled codeword can decode. Far cheaper than building a decoder, which still has the last word. */
export function mayDecode(layout: Layout, pages: readonly SamplePage[]): boolean {
  const { code, parityMask, messageOrder, parityOrder, invertMessage, invertParity, parityShift } = layout;
  const isUsual = messageOrder === parityOrder && !invertMessage && !invertParity && parityShift === 0;
  if (code?.kind !== 'bch' || typeof parityMask !== 'string' || !isUsual) return true;
  const field = fieldOf(code.poly);
  const locators = locatorsIn(
    { layout, code, pages, count: WORDS_TO_CHECK },
    field,
    messageOrder,
  )(1, parityMask);
  return locators.length === 0 || locators.some((locator) => splits(field, locator));
}

/** The codings under which a sampled word has fewer than t flips. A few are chance, so decode with each. */
export function* wornCodings(layout: Layout, code: BchCode, pages: readonly SamplePage[]): Generator<Layout> {
  const field = standardField(degreeOf(code.poly));
  for (const order of BIT_ORDERS) {
    const locators = locatorsIn({ layout, code, pages, count: WORDS_TO_SEARCH }, field, order);
    for (const step of primitiveSteps(field.m)) {
      for (const parityMask of MASKS) {
        if (locators(step, parityMask).every((locator) => locator.length > code.t)) continue;
        const found = { ...code, poly: minimalPolynomial(field, step) };
        yield { ...layout, ...NO_MASK, parityMask, code: found, messageOrder: order, parityOrder: order };
      }
    }
  }
}
