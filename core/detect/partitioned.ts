import { wholeChipConfig } from '../layout/layout';
import type { Config, Layout, Partition } from '../layout/model';
import { LIMITS } from '../limits';
import { FOREIGN, type Region } from './regions';

/** The regions of known layouts, with neighbours of one layout joined. Each takes the blank blocks after it. */
function ownedRegions(regions: readonly Region[]): Region[] {
  const owned: Region[] = [];
  for (const region of regions.filter(({ owner }) => owner !== FOREIGN)) {
    const last = owned.at(-1);
    if (last?.owner !== region.owner) owned.push(region);
    else
      owned[owned.length - 1] = { ...last, pageCount: region.firstPage + region.pageCount - last.firstPage };
  }
  return owned;
}

/** Halves an assumed block size until a block starts between each two regions. */
export function blockSizeFor(regions: readonly Region[], assumed: number): number {
  const owned = ownedRegions(regions);
  const fits = (size: number) =>
    owned.every(
      ({ firstPage }, i) =>
        i === 0 || firstPage - (firstPage % size) >= owned[i - 1].firstPage + owned[i - 1].pageCount,
    );
  let size = assumed;
  while (size % 2 === 0 && !fits(size)) size /= 2;
  return size;
}

/** A partition for each region. The one with the most pages is `main`, and one before it at the start `boot`. */
export function partitionedConfig(layouts: readonly Layout[], regions: readonly Region[]): Config {
  const { pagesPerBlock } = layouts[0].geometry;
  const owned = ownedRegions(regions);
  if (owned.length < 2) return wholeChipConfig(layouts[owned.at(0)?.owner ?? 0]);

  const main = owned.slice(1).reduce((a, b) => (b.pageCount > a.pageCount ? b : a));
  const names = owned.map((region, i) => (region === main ? 'main' : i === 0 ? 'boot' : `region_${i + 1}`));
  const layoutName = (owner: number) =>
    `${names[owned.findIndex((region) => region.owner === owner)]}_layout`;
  const starts = owned.map(({ firstPage }, i) => (i === 0 ? 0 : Math.floor(firstPage / pagesPerBlock)));
  const partitions = owned.map(({ owner }, i): Partition => ({
    name: names[i],
    startBlock: starts[i],
    endBlock: (starts[i + 1] ?? 0) - 1,
    layout: layoutName(owner),
  }));
  const owners = [...new Set(owned.map(({ owner }) => owner))];
  return { layouts: owners.map((owner) => ({ ...layouts[owner], name: layoutName(owner) })), partitions };
}

/** A partition for each block, as far as a config has room. Their names sort in the order of the blocks. */
export function planeConfig(layouts: readonly Layout[], blockCount: number): Config {
  const named = layouts.map((layout, plane) => ({ ...layout, name: `plane_${plane}` }));
  const partitions = Array.from({ length: Math.min(blockCount, LIMITS.partitions) }, (_, block) => ({
    name: `block_${String(block).padStart(String(blockCount - 1).length, '0')}`,
    startBlock: block,
    endBlock: block,
    layout: named[block % named.length].name,
  }));
  return { layouts: named, partitions };
}
