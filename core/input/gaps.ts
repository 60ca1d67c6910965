import type { Gap } from './plan';

/** The index of the first item that passes `test`, in a list where all later ones pass too. */
export function firstIndexWhere<T>(items: ArrayLike<T>, test: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The parts of sorted `gaps` within `[start, end)`, counted from `start`. */
export function gapsWithin(gaps: readonly Gap[], start: number, end: number): Gap[] {
  return gaps
    .slice(
      firstIndexWhere(gaps, (gap) => gap.end > start),
      firstIndexWhere(gaps, (gap) => gap.start >= end),
    )
    .map((gap) => ({ start: Math.max(gap.start, start) - start, end: Math.min(gap.end, end) - start }));
}
