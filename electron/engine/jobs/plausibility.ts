/** Whether what a layout found can be true of a real chip. */
import type { Layout } from '../../../core/layout/model';
import { BLOCK_HEALTHS, healthCode } from '../../../core/results/chip-map';
import type { PartitionTally } from './partition-tally';

/** Makers allow about 2% of bad blocks over a chip's life. */
const PLAUSIBLE_BAD_SHARE = 0.1;
const ALWAYS_PLAUSIBLE = 3;

export function byLayout(tallies: readonly PartitionTally[]): [Layout, PartitionTally[]][] {
  const layouts = new Set(tallies.map(({ region }) => region.layout));
  return [...layouts].map((layout) => [layout, tallies.filter(({ region }) => region.layout === layout)]);
}

export function countBadBlocks(tallies: readonly PartitionTally[]) {
  const counts = BLOCK_HEALTHS.map(() => 0);
  for (const { map } of tallies) map.health.forEach((health) => counts[health]++);
  const blocks = counts.reduce((sum, count) => sum + count);
  const setByHand = tallies.flatMap(
    (tally) => tally.overrides?.bad.filter((block) => tally.isBad(block)) ?? [],
  );
  const bad = counts[healthCode('bad')] - setByHand.length;
  // A wrong marker shows only in written blocks, which may be few.
  const written = blocks - counts[healthCode('erased')];
  const tooMany =
    bad > Math.max(ALWAYS_PLAUSIBLE, PLAUSIBLE_BAD_SHARE * blocks) ||
    bad > blocks / 2 ||
    (bad > ALWAYS_PLAUSIBLE && bad > 0.75 * written);
  return { bad, blocks, isPlausible: !tooMany };
}

/**
 * Under a wrong layout, data lies where the marker should. Every written block then looks bad, which would excuse
 * all failures and let garbage be exported as good.
 */
export function distrustWrongMarkers(tallies: readonly PartitionTally[]): void {
  for (const [, ofLayout] of byLayout(tallies)) {
    if (!countBadBlocks(ofLayout).isPlausible) ofLayout.forEach((tally) => tally.distrustMarkers());
  }
}
