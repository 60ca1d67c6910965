import { readBytes, type ByteSource } from '../../source';

/** A stretch of the dump. */
export interface Window {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const WINDOW_BYTES = 128 * 1024;
const MOST_WINDOWS = 24;
const PROBE_BYTES = 256;
const MOST_PROBES = 8192;

/** A few megabytes of the dump, taken where it has content, whatever its size. */
export function readWindows(source: ByteSource): Window[] {
  if (source.size <= WINDOW_BYTES * MOST_WINDOWS) {
    return [{ offset: 0, bytes: readBytes(source, 0, source.size) }];
  }
  const slots = slotsWithContent(source);
  const chosen = new Set<number>();
  // Slots come in pairs, so that a window holds several of even the largest pages.
  for (const slot of spread(slots, MOST_WINDOWS / 2)) chosen.add(slot).add(slot + 1);
  return [...chosen]
    .sort((a, b) => a - b)
    .filter((slot) => slot * WINDOW_BYTES < source.size)
    .map((slot) => {
      const offset = slot * WINDOW_BYTES;
      return { offset, bytes: readBytes(source, offset, Math.min(WINDOW_BYTES, source.size - offset)) };
    });
}

/** At most `count` of `items`, evenly spaced. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** Half of the probes cover the start closely, where even a nearly empty chip has a boot loader. */
function slotsWithContent(source: ByteSource): number[] {
  const probe = new Uint8Array(PROBE_BYTES);
  const slots = new Set<number>();
  for (const span of [Math.min(source.size, 16 * 1024 * 1024), source.size]) {
    const stride = Math.max(PROBE_BYTES, Math.floor(span / (MOST_PROBES / 2))) | 1;
    for (let offset = 0; offset + PROBE_BYTES <= span; offset += stride) {
      const slot = Math.floor(offset / WINDOW_BYTES);
      if (slots.has(slot)) continue;
      source.read(offset, probe);
      if (hasContent(probe)) slots.add(slot);
    }
  }
  return [...slots].sort((a, b) => a - b);
}

/** Whether the bytes are more than erased or zeroed flash with a few flips. */
export function hasContent(bytes: Uint8Array): boolean {
  let [notErased, notZero] = [0, 0];
  const noise = 4 + (bytes.length >> 7);
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 0xff) notErased++;
    if (bytes[i] !== 0) notZero++;
    if (notErased > noise && notZero > noise) return true;
  }
  return false;
}
