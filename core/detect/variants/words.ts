/** The stored bits of sampled codewords, for fitting a code to them without decoding. */
import { copyBits, xorInto } from '../../ecc/bits';
import { keyPages, keyPeriod } from '../../ecc/keystream';
import type { BitOrder, Codeword, Layout, Range } from '../../layout/model';
import { bitLength, isFill, storedRanges } from '../../layout/ranges';
import type { SamplePage } from '../evidence';

/** One codeword of one page, as its encoder saw it. */
export interface Word {
  readonly page: Uint8Array;
  readonly codeword: Codeword;
}

/** So much of a parity tells it from any other. */
const TELLING_BYTES = 6;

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

/** A page as its encoder saw it. Only the page's own row of the key is worked out. */
function descrambled({ scrambler }: Layout, { index, bytes }: SamplePage): Uint8Array {
  if (scrambler?.stage !== 'after-ecc') return bytes;
  const { key } = scrambler;
  const row = index % keyPeriod(scrambler);
  const ownKey =
    key.kind === 'lfsr'
      ? { ...key, seeds: [key.seeds[row]] }
      : { ...key, bytes: key.bytes.subarray(row * key.rowLength, (row + 1) * key.rowLength) };
  const page = keyPages({ ...scrambler, key: ownKey }, bytes.length);
  xorInto(page, bytes);
  return page;
}

/**
 * Up to `count` codewords of one length whose parities differ and are not blank. Equal lengths make any
 * constant mask the same for all.
 */
export function sampleWords(layout: Layout, pages: readonly SamplePage[], count: number): Word[] {
  const painted = layout.codewords.filter(
    ({ message, parity, code }) =>
      !code && !message.some(isFill) && bitLength(message) > 0 && bitLength(parity) > 0,
  );
  const usual = painted[painted.length >> 1];
  const codewords = painted.filter(({ message }) => bitLength(message) === bitLength(usual.message));
  const words = new Map<string, Word>();
  for (const sampled of pages) {
    const page = descrambled(layout, sampled);
    for (const codeword of codewords) {
      const parity = gather(page, codeword.parity, layout.parityOrder);
      const whole = parity.subarray(0, Math.max(1, bitLength(codeword.parity) >> 3));
      if (whole.some((byte) => byte !== 0) && whole.some((byte) => byte !== 0xff)) {
        words.set(parity.subarray(0, TELLING_BYTES).join(), { page, codeword });
      }
      if (words.size === count) return [...words.values()];
    }
  }
  return [...words.values()];
}

export function messageOf({ page, codeword }: Word, order: BitOrder): Uint8Array {
  return gather(page, storedRanges(codeword.message), order);
}
