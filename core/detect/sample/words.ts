/** The stored bits of sampled codewords, for fitting a code to them without decoding. */
import { bitMask, copyBits, xorInto } from '../../binary/bits';
import { parityBits } from '../../codes/codes';
import { keyPages } from '../../ecc/keystream';
import { keyPeriod } from '../../layout/layout';
import { usableCode } from '../../layout/check';
import type { BitOrder, Code, Codeword, Layout, Range } from '../../layout/model';
import { bitLength, isFill, sliceStream, storedRanges } from '../../layout/ranges';
import type { SamplePage } from '../evidence';

/** One codeword of one page, as its encoder saw it. */
export interface Word {
  readonly page: Uint8Array;
  readonly codeword: Codeword;
}

/** So much of a parity tells it from any other. */
const TELLING_BITS = 48;

/** The bits of `ranges` as one stream, with the first bit of each byte on top. */
export function gather(page: Uint8Array, ranges: readonly Range[], order: BitOrder): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bitLength(ranges) / 8));
  let bit = 0;
  for (const { start, end } of ranges) {
    copyBits({ bytes: page, bit: start, order }, { bytes, bit, order: 'msb' }, end - start);
    bit += end - start;
  }
  return bytes;
}

/** The first `bits` bits of `ranges`. */
function numberIn(page: Uint8Array, ranges: readonly Range[], bits: number, order: BitOrder): number {
  let [value, left] = [0, bits];
  for (const { start, end } of ranges) {
    for (let bit = start; bit < end && left-- > 0; bit++) {
      value = 2 * value + (page[bit >> 3] & bitMask(bit, order) ? 1 : 0);
    }
  }
  return value;
}

/** A page as its encoder saw it. Only the page's own row of the key is worked out. */
function descrambled({ scrambler }: Layout, { index, bytes }: SamplePage): Uint8Array {
  if (scrambler?.stage !== 'after-ecc') return bytes;
  const { key } = scrambler;
  const row = index % keyPeriod(scrambler);
  const ownKey =
    key.kind === 'lfsr'
      ? { ...key, seeds: [key.seeds[row]] }
      : { ...key, bytes: key.bytes.subarray(row * key.rowLength, (row + 1) * key.rowLength) };
  const end = Math.max(0, ...scrambler.streams.flat().map((range) => range.end / 8));
  const page = bytes.slice();
  xorInto(page, keyPages({ ...scrambler, key: ownKey }, end));
  return page;
}

/**
 * Up to `count` codewords of one length whose parities differ and are not blank. Equal lengths make any
 * constant mask the same for all.
 */
export function sampleWords(layout: Layout, pages: readonly SamplePage[], count: number): Word[] {
  const painted = layout.codewords.filter(
    (codeword) => !codeword.code && !codeword.message.some(isFill) && usableCode(layout, codeword),
  );
  const usual = painted[painted.length >> 1];
  const codewords = painted.filter(({ message }) => bitLength(message) === bitLength(usual.message));
  const tellingRanges = codewords.map(({ parity }) => sliceStream(parity, 0, TELLING_BITS));
  const words = new Map<number, Word>();
  for (const sampled of pages) {
    const page = descrambled(layout, sampled);
    for (const [index, ranges] of tellingRanges.entries()) {
      const bits = Math.max(8, bitLength(ranges) & ~7);
      const start = numberIn(page, ranges, bits, layout.parityOrder);
      if (start !== 0 && start !== 2 ** bits - 1) words.set(start, { page, codeword: codewords[index] });
      if (words.size === count) return [...words.values()];
    }
  }
  return [...words.values()];
}

export function messageOf({ page, codeword }: Word, order: BitOrder): Uint8Array {
  return gather(page, storedRanges(codeword.message), order);
}

/** The message and then the parity, without its padding: for BCH, the whole codeword. */
export function streamOf(word: Word, { parityShift }: Layout, code: Code, order: BitOrder): Uint8Array {
  const parity = sliceStream(word.codeword.parity, parityShift, parityShift + parityBits(code));
  return gather(word.page, [...storedRanges(word.codeword.message), ...parity], order);
}
