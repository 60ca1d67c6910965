/**
 * Text shows the order of the bytes in a word without any knowledge of its language. Its phrases recur at any offset,
 * and reversing each word of 16 or 32 bits makes those at other offsets differ. So the true order compresses best.
 * Only words count: a column of rising numbers compresses better with its digits in another order.
 */
import { deflateRaw } from 'pako';
import { concatUint8Arrays } from 'uint8array-extras';
import { withWordsSwapped } from './frame';

const CHUNK = 64;
/** For flips. */
const MOST_STRAY_BYTES = 2;
const LEAST_LETTERS = CHUNK / 4;
const MOST_CHUNKS = 256;
/** Of the compressed size. Among 20,000 files of a Linux system one gained as much by chance, and the usual gain is a quarter. */
const LEAST_GAIN = { share: 0.04, bytes: 8 };

const isText = (byte: number) =>
  (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;

const isDigit = (byte: number) => byte >= 0x30 && byte <= 0x39;
/** One that is no hexadecimal digit. */
const isLetter = (byte: number) => (byte | 0x20) >= 0x67 && (byte | 0x20) <= 0x7a;

const isProse = (chunk: Uint8Array) =>
  chunk.filter(isText).length >= CHUNK - MOST_STRAY_BYTES && chunk.filter(isLetter).length >= LEAST_LETTERS;

function textIn(pages: readonly Uint8Array[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (const page of pages) {
    for (let at = 0; at + CHUNK <= page.length && chunks.length < MOST_CHUNKS; at += CHUNK) {
      const chunk = page.subarray(at, at + CHUNK);
      if (isProse(chunk)) chunks.push(chunk.map((byte) => (isDigit(byte) ? 0x30 : byte)));
    }
  }
  return concatUint8Arrays(chunks);
}

/** The size of word, in bits, whose reversal the pages' text asks for. */
export function swapShownByText(pages: readonly Uint8Array[]): 16 | 32 | undefined {
  const text = textIn(pages);
  const [asItIs, by16, by32] = [8, 16, 32].map((bits) => deflateRaw(withWordsSwapped(text, bits)).length);
  const saved = asItIs - Math.min(by16, by32) - LEAST_GAIN.bytes;
  if (saved <= LEAST_GAIN.share * asItIs) return undefined;
  return by16 < by32 ? 16 : 32;
}
