import { rawPageSize } from '../../../core/layout/layout';
import { subtract } from '../../../core/layout/ranges';
import { blocksOf, extentOf, ownerAt, ownerOf, pagesBetween, type Region } from '../../../core/volume';

/**
 * The pages that none of `regions` holds, as regions of their own. Each takes the layout of one of the `wider` regions
 * that holds it, or else of the region before it.
 */
export function unassignedRegions(
  regions: readonly Region[],
  dumpSize: number,
  wider: readonly Region[] = [],
): Region[] {
  const inOrder = regions.toSorted((a, b) => extentOf(a).start - extentOf(b).start);
  return subtract([{ start: 0, end: dumpSize }], regions.map(extentOf)).flatMap(({ start, end }) => {
    const { layout } =
      ownerAt(wider, start) ?? inOrder.findLast((region) => extentOf(region).start < start) ?? inOrder[0];
    const pageBytes = rawPageSize(layout.geometry);
    const pages = pagesBetween(Math.ceil(start / pageBytes), Math.floor(end / pageBytes));
    const { firstBlock: startBlock, blockCount } = blocksOf(pages, layout.geometry);
    const endBlock = startBlock + blockCount - 1;
    const partition = { name: `blocks ${startBlock}-${endBlock}`, startBlock, endBlock, layout: layout.name };
    return blockCount > 0 ? { partition, layout, ...pages, clamped: false, missingPages: 0 } : [];
  });
}

/** The regions that hold no other. A view of the whole chip would show all things a second time. */
export function innermostRegions(regions: readonly Region[]): Region[] {
  const present = regions.filter(({ pageCount }) => pageCount > 0);
  const holds = (outer: Region, inner: Region) => {
    const [own, other] = [extentOf(outer), extentOf(inner)];
    const isSame = own.start === other.start && own.end === other.end;
    return (
      own.start <= other.start &&
      own.end >= other.end &&
      (!isSame || ownerOf([outer, inner].sort(byOrder)) === inner)
    );
  };
  const byOrder = (a: Region, b: Region) => regions.indexOf(a) - regions.indexOf(b);
  return present.filter((outer) => !present.some((inner) => inner !== outer && holds(outer, inner)));
}
