import { readBytes, type ByteSource } from '../../source';
import type { Extent } from '../solution';

/** A stretch of the dump. */
export interface Window {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const WINDOW_BYTES = 128 * 1024;
const MOST_WINDOWS = 24;
const PROBE_BYTES = 256;
const LOOSE_PROBES = 4096;
const CLOSE_PROBES = 131072;
const FEW_SLOTS = 4;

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

/**
 * The start is probed closely, since even a nearly empty chip has a boot loader there. The whole dump is probed
 * loosely, and closely too if that finds next to nothing.
 */
function slotsWithContent(source: ByteSource): number[] {
  const probe = new Uint8Array(PROBE_BYTES);
  const slots = new Set<number>();
  const search = (span: number, probes: number) => {
    const stride = Math.max(2 * PROBE_BYTES, Math.floor(span / probes)) | 1;
    for (let offset = 0; offset + PROBE_BYTES <= span; offset += stride) {
      const slot = Math.floor(offset / WINDOW_BYTES);
      if (slots.has(slot)) continue;
      source.read(offset, probe);
      if (hasContent(probe)) slots.add(slot);
    }
  };
  search(Math.min(source.size, 16 * 1024 * 1024), LOOSE_PROBES);
  search(source.size, LOOSE_PROBES);
  if (slots.size < FEW_SLOTS) search(source.size, Math.min(CLOSE_PROBES, source.size / 2048));
  return [...slots].sort((a, b) => a - b);
}

/** The whole dump, or only the part with content where that is so little that sampling could miss it. */
export function extentToSearch({ size }: ByteSource, windows: readonly Window[]): Extent {
  const last = windows.at(-1);
  if (!last || windows.length >= MOST_WINDOWS / 2) return { start: 0, end: size };
  const margin = MOST_WINDOWS * WINDOW_BYTES;
  return { start: Math.max(0, windows[0].offset - margin), end: Math.min(size, last.offset + margin) };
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
