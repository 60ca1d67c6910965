/** Flips show in blank content without any code. How worn a chip looks decides only which search comes first. */
import { popCount } from '../../binary/bits';
import { commonestValues } from './survey';

export type Wear = 'sound' | 'unknown' | 'worn';

/** A quarter to a half of a sector. */
const CHUNK = 256;
/** In bytes of a chunk. More are content. */
const MOST_FLIPS = 16;
const LEAST_CHUNKS = 4;
const STEADY_SHARE = 0.8;
/** Of blank chunks, the share with a flip. From two in five on, fewer than a third of the codewords are clean. */
const FLIPPED = { sound: 0.08, worn: 0.4 };

/** Nothing if the chunk is not blank. */
function flipsIn(chunk: Uint8Array): number | undefined {
  const blank = popCount(chunk[0]) > 4 ? 0xff : 0;
  let flips = 0;
  for (const byte of chunk)
    if (byte !== blank && (popCount(byte ^ blank) > 1 || ++flips > MOST_FLIPS)) return undefined;
  return flips;
}

/** `pages` are descrambled. Their unused bytes, put together, are as good as blank content. */
export function wearOf(pages: readonly Uint8Array[], mainBytes: number): Wear {
  const { usual, agreeing } = commonestValues(pages, pages[0].length);
  const unused = [...usual.keys()].filter((at) => agreeing[at] >= STEADY_SHARE * pages.length);
  const pooled = Uint8Array.from(pages.flatMap((page) => unused.map((at) => page[at] ^ usual[at])));
  const flips = [...pages.map((page) => page.subarray(0, mainBytes)), pooled].flatMap((bytes) =>
    Array.from(
      { length: bytes.length / CHUNK },
      (_, i) => flipsIn(bytes.subarray(i * CHUNK, (i + 1) * CHUNK)) ?? [],
    ).flat(),
  );
  const share = flips.filter((count) => count > 0).length / flips.length;
  if (flips.length < LEAST_CHUNKS) return 'unknown';
  return share >= FLIPPED.worn ? 'worn' : share < FLIPPED.sound ? 'sound' : 'unknown';
}
