/** Checks or finds a BCH code at known positions on a worn chip, where no codeword is free of flips. */
import { parityBits } from '../../codes/codes';
import { degreeOf } from '../../codes/field';
import type { BchCode, BitOrder, Layout } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import { splits } from '../bch/complexity';
import { FIELD_DEGREES, minimalPolynomial } from '../bch/root';
import { Difference, type Spectrum, spectrumOfDegree, spectrumOfPolynomial } from '../bch/spectrum';
import { wordOf } from '../bch/word';
import type { SamplePage } from '../evidence';
import { sampleWords, streamOf } from '../sample/words';
import { BIT_ORDERS, NO_MASK } from './usual';

const WORDS_TO_CHECK = 4;
const WORDS_TO_SEARCH = 2;
/** Under each mask, the bytes of one codeword. */
const BLANKS = { none: 0, erased: 0xff } as const;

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

const hasSpectrum = ({ poly }: BchCode) => degreeOf(poly) <= Math.max(...FIELD_DEGREES);

interface Probe {
  readonly layout: Layout;
  readonly code: BchCode;
  readonly pages: readonly SamplePage[];
  readonly count: number;
}

/** Loads some sampled codewords into the spectrum, one for each turn. */
function* loadEach(
  { layout, code, pages, count }: Probe,
  spectrum: Spectrum,
  order: BitOrder,
  blank: number,
) {
  const words = sampleWords(layout, pages, 2 * count);
  const whole = wordOf([
    { start: 0, end: bitLength(words.at(0)?.codeword.message ?? []) + parityBits(code) },
  ]);
  const streams = words.map((word) => streamOf(word, layout, code, order));
  for (const stream of streams.filter((each) => isVaried(each, code.t)).slice(0, count)) {
    spectrum.load(new Difference(stream, new Uint8Array(stream.length).fill(blank)), whole, code.t);
    yield;
  }
}

/** False if no sampled codeword can decode. Far cheaper than building a decoder, which still has the last word. */
export function mayDecode(layout: Layout, pages: readonly SamplePage[]): boolean {
  const { code, parityMask, messageOrder, parityOrder, invertMessage, invertParity, parityShift } = layout;
  const isUsual = messageOrder === parityOrder && !invertMessage && !invertParity && parityShift === 0;
  if (code?.kind !== 'bch' || typeof parityMask !== 'string' || !isUsual) return true;
  if (!hasSpectrum(code)) return true;
  const spectrum = spectrumOfPolynomial(code.poly);
  let isRefuted = false;
  for (const _ of loadEach(
    { layout, code, pages, count: WORDS_TO_CHECK },
    spectrum,
    messageOrder,
    BLANKS[parityMask],
  )) {
    if (splits(spectrum.field, spectrum.locator(1, code.t))) return true;
    isRefuted = true;
  }
  return !isRefuted;
}

/** The codings under which a sampled word has fewer than t flips. A few are chance, so decode with each. */
export function* wornCodings(layout: Layout, code: BchCode, pages: readonly SamplePage[]): Generator<Layout> {
  if (!hasSpectrum(code)) return;
  const spectrum = spectrumOfDegree(degreeOf(code.poly));
  for (const order of BIT_ORDERS) {
    for (const parityMask of ['none', 'erased'] as const) {
      for (const _ of loadEach(
        { layout, code, pages, count: WORDS_TO_SEARCH },
        spectrum,
        order,
        BLANKS[parityMask],
      )) {
        for (const step of spectrum.steps.filter(
          (each) => spectrum.locator(each, code.t).coefficients.length <= code.t,
        )) {
          const found = { ...code, poly: minimalPolynomial(spectrum.field, step) };
          yield { ...layout, ...NO_MASK, parityMask, code: found, messageOrder: order, parityOrder: order };
        }
      }
    }
  }
}
