/** Where numbers start again in each zone, a block's place depends on the zone that it lies in. */
import type { BlockNumber } from '../../layout/model';

export interface Zones {
  /** The size of the logical image, as far as the rule tells it. */
  readonly leastBlocks: number;
  /** Of the `index`-th physical block. Undefined for a number that no block can have. */
  logicalOf(index: number, number: number): number | undefined;
}

export function zonesOf({ first = 0, zoneSize, zoneNumbers }: BlockNumber, blockCount: number): Zones {
  // Part of a chip holds numbers beyond its own size, but a stray one must not blow the image up.
  const numbers = zoneNumbers ?? zoneSize ?? 4 * blockCount;
  const size = zoneSize ?? Infinity;
  return {
    leastBlocks: zoneSize ? Math.floor((blockCount * numbers) / zoneSize) : (zoneNumbers ?? 0),
    logicalOf(index, number) {
      const inZone = number - first;
      return inZone >= 0 && inZone < numbers ? Math.floor(index / size) * numbers + inZone : undefined;
    },
  };
}
