/** Gives the user's partitions the layouts that a detection found in their blocks. */
import { layoutOf, rawBlockSize, rawPageSize } from '../../core/layout/layout';
import type { Config, Layout, Partition } from '../../core/layout/model';
import { freeName } from './changes';

/** Raw bytes `[start, end)` of the dump. */
interface Span {
  readonly start: number;
  readonly end: number;
}

function spanOf({ startBlock, endBlock }: Partition, { geometry }: Layout): Span {
  const size = rawBlockSize(geometry);
  return { start: startBlock * size, end: endBlock === -1 ? Number.MAX_SAFE_INTEGER : (endBlock + 1) * size };
}

/** Partitions count in blocks, so another block size would move them. It stays unless the pages differ too. */
function inBlocksOf({ geometry: own }: Layout, found: Layout): Layout {
  if (rawPageSize(own) !== rawPageSize(found.geometry)) return found;
  return { ...found, geometry: { ...found.geometry, pagesPerBlock: own.pagesPerBlock } };
}

/**
 * A detected region starts at its first written block and takes the blank blocks after it. So a region that
 * starts inside a partition has data there, while one that only reaches into it may have none.
 */
function foundFor(partition: Partition, own: Layout, detected: Config): Layout {
  const claims = detected.partitions.map((region) => {
    const layout = layoutOf(detected, region);
    const [mine, its] = [spanOf(partition, inBlocksOf(own, layout)), spanOf(region, layout)];
    const overlap = Math.min(mine.end, its.end) - Math.max(mine.start, its.start);
    return { layout, overlap, startsInside: its.start >= mine.start && overlap > 0 };
  });
  claims.sort((a, b) => Number(b.startsInside) - Number(a.startsInside) || b.overlap - a.overlap);
  return claims[0].layout;
}

/**
 * Every partition keeps its name and blocks. Where partitions shared a layout and now need several, the most
 * used one keeps the layout's name, and the others are added.
 */
export function withDetectedLayouts(config: Config, detected: Config): Config {
  const layouts = [...config.layouts];
  const renamed = new Map<Partition, string>();
  for (const [index, own] of config.layouts.entries()) {
    const users = new Map<Layout, Partition[]>();
    for (const partition of config.partitions.filter(({ layout }) => layout === own.name)) {
      const found = foundFor(partition, own, detected);
      users.set(found, [...(users.get(found) ?? []), partition]);
    }
    const byUse = [...users].sort(([, a], [, b]) => b.length - a.length);
    for (const [rank, [found, partitions]] of byUse.entries()) {
      const name =
        rank === 0 ? own.name : freeName(`${partitions[0].name}_layout`, [...layouts, ...config.partitions]);
      layouts[rank === 0 ? index : layouts.length] = { ...inBlocksOf(own, found), name, strict: own.strict };
      for (const partition of partitions) renamed.set(partition, name);
    }
  }
  const partitions = config.partitions.map((each) => ({ ...each, layout: renamed.get(each) ?? each.layout }));
  return { ...config, layouts, partitions, ...(detected.form && { form: detected.form }) };
}
