import type { ColumnStats } from '../../core/results/pages';

/** Each side of an edge is judged by this many columns, to see a change through the noise. */
const WINDOW = 6;
const SHARP_STEP = 0.4;
const SOFT_STEP = 0.12;

/** Entropy from 0 to 1, where 1 is the most that this many pages can show. */
export function relativeEntropy({ entropy, pages }: ColumnStats): Float32Array {
  const most = Math.log2(Math.max(2, Math.min(256, pages)));
  return entropy.map((bits) => Math.min(1, bits / most));
}

/** The byte offsets at which the columns change character, in order. */
export function columnEdges(stats: ColumnStats): number[] {
  const entropy = relativeEntropy(stats);
  const change = (values: Float32Array, at: number) => Math.abs(values[at] - values[at - 1]);
  const offsets = Array.from({ length: Math.max(0, entropy.length - 1) }, (_, i) => i + 1);
  const isSharp = (at: number) => Math.max(change(entropy, at), change(stats.ffShare, at)) > SHARP_STEP;

  const mean = (from: number) =>
    entropy.subarray(from, from + WINDOW).reduce((sum, v) => sum + v, 0) / WINDOW;
  const steps = entropy.map((_, at) =>
    at < WINDOW || at + WINDOW > entropy.length ? 0 : Math.abs(mean(at) - mean(at - WINDOW)),
  );
  const isSoft = (at: number) => {
    if (steps[at] < SOFT_STEP) return false;
    for (let near = at - WINDOW; near <= at + WINDOW; near++) {
      if (steps[near] > steps[at] || isSharp(near)) return false;
    }
    return true;
  };
  return offsets.filter((at) => isSharp(at) || isSoft(at));
}

/** The nearest of `edges` within `reach` of `position`. */
export function nearestEdge(edges: readonly number[], position: number, reach: number): number | undefined {
  const near = edges.filter((edge) => Math.abs(edge - position) <= reach);
  return near.sort((a, b) => Math.abs(a - position) - Math.abs(b - position)).at(0);
}
