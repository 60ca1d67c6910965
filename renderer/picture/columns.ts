import type { ColumnStats } from '../../core/results/pages';

/** Each side of an edge is judged by this many columns, to see a change through the noise. */
const WINDOW = 6;
const SHARP_STEP = 0.4;
const SOFT_STEP = 0.16;

/** Columns are noisy where they rise this far, at least, above the page's usual variety. */
const NOISE_MARGIN = 0.12;

const median = (values: Float32Array) => values.toSorted()[values.length >> 1];

/**
 * Entropy as the number of values that a column takes in effect, from 0 to 1 for the page's noisiest. In bits,
 * data and parity would differ too little to see.
 */
export function varietyOf({ entropy }: ColumnStats): Float32Array {
  const most = entropy.reduce((a, b) => Math.max(a, b), 1);
  return entropy.map((bits) => (2 ** bits - 1) / (2 ** most - 1));
}

/** Whether each column lies in a stretch that is noisier than the rest of the page, as parity is. */
export function noisyColumns(variety: Float32Array): boolean[] {
  const usual = median(variety.filter((value) => value > 0));
  const threshold = usual + Math.max(NOISE_MARGIN, (1 - usual) / 2.5);
  const around = (at: number) => variety.subarray(Math.max(0, at - 3), at + 4);
  return Array.from(variety, (value, at) => value > usual && median(around(at)) > threshold);
}

/** The byte offsets at which the columns change character, in order. */
export function columnEdges(stats: ColumnStats): number[] {
  const variety = varietyOf(stats);
  const change = (values: Float32Array, at: number) => Math.abs(values[at] - values[at - 1]);
  const offsets = Array.from({ length: Math.max(0, variety.length - 1) }, (_, i) => i + 1);
  const isSharp = (at: number) => Math.max(change(variety, at), change(stats.ffShare, at)) > SHARP_STEP;

  const mean = (from: number) =>
    variety.subarray(from, from + WINDOW).reduce((sum, v) => sum + v, 0) / WINDOW;
  const steps = variety.map((_, at) =>
    at < WINDOW || at + WINDOW > variety.length ? 0 : Math.abs(mean(at) - mean(at - WINDOW)),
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
