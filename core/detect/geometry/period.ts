/**
 * The raw page size is the period of the dump's edges. Folded at the right size, edges pile up in a few
 * columns; at a wrong one they spread evenly. A pile counts by how unlikely it is under an even spread, less
 * the cost of naming its column, so a multiple of the period, which needs more piles, scores lower.
 */
import type { Edges, ErasedRun } from './edges';
import { LARGEST_RAW_SIZE } from './sizes';

const MOST_PAIRED_EDGES = 3000;
const PILE_COST = 4;
/** A table in the payload piles its edges up too, but only in the few rows that it fills. */
const LEAST_SHARE = 0.15;
const STEADY_SHARE = 0.7;
const BOUNDARY_WORTH = 7;
const MOST_BOUNDARIES = 12;

function fold(offsets: readonly number[], period: number): Uint16Array {
  const piles = new Uint16Array(period);
  for (const offset of offsets) piles[offset % period]++;
  return piles;
}

/** How many rows of `period` bytes have any of these edges, which are in order. */
function countRows(offsets: readonly number[], period: number): number {
  let [rows, rowEnd] = [0, 0];
  for (const offset of offsets) {
    if (offset < rowEnd) continue;
    rows++;
    rowEnd = offset - (offset % period) + period;
  }
  return rows;
}

export interface PeriodEvidence {
  /** How strongly the edges repeat, as a natural log of odds. */
  readonly evidence: number;
  /** How many edges nearly every row has. */
  readonly steady: number;
}

export function weighPeriod({ kinds }: Edges, period: number): PeriodEvidence {
  const ownRows = kinds.map((offsets) => countRows(offsets, period));
  const rows = Math.max(...ownRows);
  let [evidence, steady] = [0, 0];
  for (const offsets of kinds) {
    const piles = fold(offsets, period);
    const expected = offsets.length / period;
    const least = Math.max(3, LEAST_SHARE * rows, expected + 1);
    for (let column = 0; column < period; column++) {
      const pile = piles[column];
      if (pile < least) continue;
      const surprise = pile * Math.log(pile / expected) - (pile - expected);
      evidence += Math.max(0, surprise - Math.log(period) - PILE_COST);
      if (pile >= STEADY_SHARE * rows && pile >= 6) steady++;
    }
  }
  return { evidence, steady };
}

/**
 * Writing resumes at one offset of the page, which is also where the file ends, and it stops at one, which
 * without padding is the same. This shows the page even where a scrambler leaves no other edges.
 */
export function boundaryEvidence({ stops, resumptions }: Edges, fileSize: number, period: number): number {
  const tallest = (offsets: readonly number[]) =>
    offsets.length === 0 ? 0 : fold(offsets, period).reduce((a, b) => Math.max(a, b)) - 1;
  const starts = [0, fileSize, ...resumptions];
  return (
    BOUNDARY_WORTH *
    Math.min(MOST_BOUNDARIES, Math.max(tallest(starts) + tallest(stops), tallest([...starts, ...stops])))
  );
}

/** The distances that most often lie between two edges of a kind, commonest first. */
export function commonDistances({ kinds }: Edges, allowed: (distance: number) => boolean): number[] {
  const excess = new Float64Array(LARGEST_RAW_SIZE + 1);
  for (const offsets of kinds) {
    const pairs = countPairs(offsets);
    const mean = pairs.reduce((sum, count) => sum + count, 0) / pairs.length;
    // In standard deviations, so that a kind with few, telling edges is not drowned by one with many.
    for (let distance = 0; distance < pairs.length; distance++) {
      excess[distance] += (pairs[distance] - mean) / Math.sqrt(mean + 1);
    }
  }
  const distances: number[] = [];
  for (let distance = 1; distance < excess.length; distance++) {
    if (excess[distance] > 3 && allowed(distance)) distances.push(distance);
  }
  return distances.sort((a, b) => excess[b] - excess[a]);
}

function countPairs(offsets: readonly number[]): Uint32Array {
  const pairs = new Uint32Array(LARGEST_RAW_SIZE + 1);
  const sorted = Float64Array.from(offsets.slice(0, MOST_PAIRED_EDGES));
  for (let i = 0; i < sorted.length; i++) {
    for (let j = i + 1; j < sorted.length && sorted[j] - sorted[i] <= LARGEST_RAW_SIZE; j++) {
      pairs[(sorted[j] - sorted[i]) | 0]++;
    }
  }
  return pairs;
}

/** Whether erased runs, which are whole pages, come in this multiple of the period and in no larger one. */
export function erasesInMultiples(runs: readonly ErasedRun[], period: number, multiple: number): boolean {
  const lengths = runs.map(({ start, end }) => Math.floor((end - start) / period)).filter((n) => n > 0);
  const fitting = (size: number) => lengths.filter((length) => length % size === 0).length;
  const isUnlikelyChance = multiple ** fitting(multiple) >= (period < 2048 ? 4 : 64);
  const most = 0.8 * lengths.length;
  return isUnlikelyChance && fitting(multiple) >= most && fitting(2 * multiple) < most;
}

/** Whether some edge comes in most rows of `period` bytes, but in only one of their halves. */
export function hasEdgesOfItsOwn({ kinds }: Edges, period: number): boolean {
  const folds = kinds.map((offsets) => fold(offsets, period));
  const tallest = Math.max(16, ...folds.map((piles) => piles.reduce((a, b) => Math.max(a, b))));
  return folds.some((piles) =>
    piles.some((pile, column) => pile > 0.6 * tallest && piles[(column + period / 2) % period] < pile / 8),
  );
}
