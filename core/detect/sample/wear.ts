/** Flips show in blank content without any code. How worn a chip looks decides only which search comes first. */
import { popCount } from '../../binary/bits';

export type Wear = 'sound' | 'unknown' | 'worn';

/** A quarter to a half of a sector. */
const CHUNK = 256;
/** In bytes of a chunk. More are content. */
const MOST_FLIPS = 16;
const LEAST_CHUNKS = 8;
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

export function wearOf(pages: readonly Uint8Array[], mainBytes: number): Wear {
  const flips = pages.flatMap((page) =>
    Array.from(
      { length: mainBytes / CHUNK },
      (_, i) => flipsIn(page.subarray(i * CHUNK, (i + 1) * CHUNK)) ?? [],
    ).flat(),
  );
  const share = flips.filter((count) => count > 0).length / flips.length;
  if (flips.length < LEAST_CHUNKS) return 'unknown';
  return share >= FLIPPED.worn ? 'worn' : share < FLIPPED.sound ? 'sound' : 'unknown';
}
