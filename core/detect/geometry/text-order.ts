/**
 * Text shows the order of the bytes in a word without any knowledge of its language. Its phrases recur at any offset,
 * and reversing each word of 16 or 32 bits makes those at other offsets differ. So the true order compresses best.
 */
import { deflateRaw } from 'pako';
import { concatUint8Arrays } from 'uint8array-extras';
import { withWordsSwapped } from './frame';

const CHUNK = 64;
/** For flips. */
const MOST_STRAY_BYTES = 2;
const MOST_CHUNKS = 256;
/** Text gains a tenth or more in its true order. Records of a fixed width gain a little in any order by chance. */
const CHANCE_GAIN = { share: 0.04, bytes: 8 };

const isText = (byte: number) =>
  (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;

function textIn(pages: readonly Uint8Array[]): Uint8Array {
  const chunks: Uint8Array[] = [];
  for (const page of pages) {
    for (let at = 0; at + CHUNK <= page.length && chunks.length < MOST_CHUNKS; at += CHUNK) {
      const chunk = page.subarray(at, at + CHUNK);
      if (chunk.filter(isText).length >= CHUNK - MOST_STRAY_BYTES) chunks.push(chunk);
    }
  }
  return concatUint8Arrays(chunks);
}

/** The size of word, in bits, whose reversal the pages' text asks for. */
export function swapShownByText(pages: readonly Uint8Array[]): 16 | 32 | undefined {
  const text = textIn(pages);
  const [asItIs, by16, by32] = [8, 16, 32].map((bits) => deflateRaw(withWordsSwapped(text, bits)).length);
  if (Math.min(by16, by32) > (1 - CHANCE_GAIN.share) * asItIs - CHANCE_GAIN.bytes) return undefined;
  return by16 < by32 ? 16 : 32;
}
