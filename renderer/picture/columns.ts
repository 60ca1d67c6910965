import type { ColumnStats } from '../../core/results/pages';

/** Each side of an edge is judged by this many columns, to see a change through the noise. */
const WINDOW = 6;
const SHARP_STEP = 0.4;
const SOFT_STEP = 0.16;

/** How far the variety of parity must exceed the page's median (`margin`) and that of the columns on each side. */
const NOISE = { margin: 0.05, lowerStep: 0.08, higherStep: 0.24 };
const PARITY_BYTES = { fewest: 3, mostAmongData: 128 };

/** What the statistics say of each column of the raw page. */
export interface Columns extends ColumnStats {
  /** See `varietyOf`. */
  readonly variety: Float32Array;
  /** Whether it looks like parity. */
  readonly noisy: readonly boolean[];
  /** The byte offsets at which the columns change character. */
  readonly edges: readonly number[];
}

export function analyseColumns(stats: ColumnStats, pageSize: number): Columns {
  const variety = varietyOf(stats);
  const noisy = noisyColumns(variety, pageSize);
  const noiseEdges = [...noisy.keys()].filter((at) => at > 0 && noisy[at] !== noisy[at - 1]);
  const others = columnEdges(variety, stats.ffShare).filter((at) => !noisy[at] && !noisy[at - 1]);
  return { ...stats, variety, noisy, edges: [...noiseEdges, ...others] };
}

function meanOf(values: Float32Array, from: number, to: number): number {
  const part = values.subarray(Math.max(0, from), to);
  return part.reduce((sum, value) => sum + value, 0) / Math.max(1, part.length);
}

const median = (values: Float32Array) => values.toSorted()[values.length >> 1];

/**
 * Entropy as the number of values that a column takes in effect, from 0 to 1 for the page's noisiest. In bits,
 * data and parity would differ too little to see.
 */
function varietyOf({ entropy }: ColumnStats): Float32Array {
  const most = entropy.reduce((a, b) => Math.max(a, b), 1);
  return entropy.map((bits) => (2 ** bits - 1) / (2 ** most - 1));
}

/**
 * Whether each column lies in a stretch that is noisier than the rest of the page, as parity is. Data that
 * happens to be noisy fades in and out, so a stretch counts only if it has a step at both ends.
 */
function noisyColumns(variety: Float32Array, pageSize: number): boolean[] {
  const usual = median(variety.filter((value) => value > 0));
  const threshold = usual + Math.max(NOISE.margin, (1 - usual) / 4);
  const isAbove = (at: number) => variety[at] > threshold;
  // The last byte of a parity may be half padding, and must not split the stretch.
  const isHigh = (at: number) =>
    isAbove(at) ||
    (variety[at] > usual / 4 && [-1, 1].every((side) => isAbove(at + side) || isAbove(at + 2 * side)));

  const noisy = Array.from(variety, () => false);
  for (let start = 0, end = 0; start < variety.length; start = ++end) {
    while (isHigh(end)) end++;
    if (end - start < PARITY_BYTES.fewest) continue;
    const level = meanOf(variety, start, end);
    const steps = [start - WINDOW, end].map((from) => level - meanOf(variety, from, from + WINDOW));
    const standsOut = Math.min(...steps) > NOISE.lowerStep && Math.max(...steps) > NOISE.higherStep;
    if (standsOut && Math.min(end, pageSize) - start <= PARITY_BYTES.mostAmongData)
      noisy.fill(true, start, end);
  }
  return noisy;
}

function columnEdges(variety: Float32Array, ffShare: Float32Array): number[] {
  const change = (values: Float32Array, at: number) => Math.abs(values[at] - values[at - 1]);
  const offsets = Array.from({ length: Math.max(0, variety.length - 1) }, (_, i) => i + 1);
  const isSharp = (at: number) => Math.max(change(variety, at), change(ffShare, at)) > SHARP_STEP;

  const mean = (from: number) => meanOf(variety, from, from + WINDOW);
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
