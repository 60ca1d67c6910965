/** Tells plain data from scrambled data, which like compressed or encrypted data has no texture at all. */
import type { SamplePage } from '../evidence';

const CHUNK = 64;
/** Even a chip full of compressed files has this much padding and text. */
const PLAIN_SHARE = 0.015;

/** Whether the bytes from `start` on are text, or largely 00 or FF. */
function isPlainChunk(bytes: Uint8Array, start: number): boolean {
  let [high, zeros, ones] = [0, 0, 0];
  for (let at = start; at < start + CHUNK; at++) {
    high += bytes[at] >> 7;
    if (bytes[at] === 0) zeros++;
    else if (bytes[at] === 0xff) ones++;
  }
  return high <= 2 || Math.max(zeros, ones) >= 0.4 * CHUNK;
}

/** The share of the pages' first `length` bytes that looks plain. */
function plainShare(pages: readonly SamplePage[], length: number): number {
  let [plain, all] = [0, 0];
  for (const { bytes } of pages) {
    for (let start = 0; start + CHUNK <= length; start += CHUNK, all++)
      plain += Number(isPlainChunk(bytes, start));
  }
  return plain / Math.max(1, all);
}

/** A plain chunk takes at least a bit less than noise for each of its bytes. */
export function plainBits(bytes: Uint8Array): number {
  let bits = 0;
  for (let start = 0; start + CHUNK <= bytes.length; start += CHUNK)
    if (isPlainChunk(bytes, start)) bits += CHUNK;
  return bits;
}

export function looksPlain(pages: readonly SamplePage[], length: number): boolean {
  return plainShare(pages, length) >= PLAIN_SHARE;
}

/** The share of a page that is neither padding nor one repeated byte. */
export function richness({ bytes }: SamplePage, length: number): number {
  let rich = 0;
  for (let start = 0; start + CHUNK <= length; start += CHUNK) {
    let changes = 0;
    for (let at = start + 1; at < start + CHUNK; at++) if (bytes[at] !== bytes[at - 1]) changes++;
    if (changes >= CHUNK / 4) rich += CHUNK;
  }
  return rich / length;
}
