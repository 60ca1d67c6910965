/** A few stored bytes can claim files of any size, by holes, by compression, or by sharing their data. */
import { LIMITS } from '../limits';
import type { Entry } from './types';

/**
 * Takes files from the smallest up while together they stay in proportion to `storedBytes`. The rest are damaged,
 * and are not read. `isFree` names those that cost nothing, such as further hard links.
 */
export function withinBudget(
  entries: readonly Entry[],
  storedBytes: number,
  isFree: (index: number) => boolean,
): readonly Entry[] {
  let left = LIMITS.unpackedBytesAnyway + LIMITS.unpackedRatio * storedBytes;
  const sizes = entries.map(({ runs, size }, index) => (runs?.length && !isFree(index) ? size : 0));
  const refusedFrom = Float64Array.from(sizes)
    .sort()
    .find((size) => (left -= size) < 0);
  if (refusedFrom === undefined) return entries;
  return entries.map((entry) =>
    entry.runs && entry.size >= refusedFrom
      ? { ...entry, runs: [], basis: { verdict: 'damaged', damaged: [], reason: 'absurd-size' } }
      : entry,
  );
}
