/** Whether what a layout found can be true of a real chip. */
import { assess } from '../../../core/findings';
import type { Layout } from '../../../core/layout/model';
import { BLOCK_HEALTHS, healthCode } from '../../../core/results/chip-map';
import { failureFindings } from '../../../core/results/decoding';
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
  const bad = counts[healthCode('bad')];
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
  for (const [layout, ofLayout] of byLayout(tallies)) {
    if (ofLayout[0].overrides?.bad.length || countBadBlocks(ofLayout).isPlausible) continue;
    for (const tally of ofLayout) {
      const { codewords, badBlockFailures } = tally.tally;
      const unexcused = {
        codewords: { ...codewords, uncorrectable: codewords.uncorrectable + badBlockFailures },
      };
      if (assess(failureFindings(unexcused, layout)).verdict === 'wrong-layout') tally.distrustMarkers();
    }
  }
}
