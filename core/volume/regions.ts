import { InputError } from '../errors';
import { layoutOf, type PageSpan, partitionPages, rawPageSize, WHOLE_CHIP } from '../layout/layout';
import type { Config, Layout, Partition, Range } from '../layout/model';
import { subtract } from '../layout/ranges';
import type { BlockOrder } from './block-map';
import { pagesBetween } from './page-ranges';

/** Pages of a dump, with the partition that they lie in and its layout. */
export interface Region extends PageSpan {
  readonly partition: Partition;
  readonly layout: Layout;
  /** Pages of the partition that lie past the dump's end. They are lost data. */
  readonly missingPages: number;
  /** The order in which its device reads its blocks, once that is known. */
  readonly order?: BlockOrder;
}

function regionOf(config: Config, partition: Partition, dumpSize: number): Region {
  const layout = layoutOf(config, partition);
  const span = partitionPages(partition, layout.geometry, dumpSize);
  const { startBlock, endBlock } = partition;
  const { pagesPerBlock } = layout.geometry;
  // A partition with no end of its own has at least the block that it starts in.
  const openEnded = span.pageCount === 0 ? pagesPerBlock : span.pageCount;
  const pages = endsWithDump(config, partition) ? openEnded : (endBlock + 1 - startBlock) * pagesPerBlock;
  return { partition, layout, ...span, missingPages: pages - span.pageCount };
}

/**
 * An undivided chip is as long as its dump, whatever last block its config names: nandtool's configs give
 * `whole_chip` the size of one maker's part, or a block more. So is another view of the same blocks.
 */
function endsWithDump({ partitions }: Config, { startBlock, endBlock }: Partition): boolean {
  const isWholeChip = (other: Partition) =>
    other.name === WHOLE_CHIP && other.startBlock === 0 && other.endBlock === endBlock;
  return endBlock === -1 || (startBlock === 0 && partitions.some(isWholeChip));
}

/** The named partitions, or all if none is named, in the config's order. */
export function selectRegions(config: Config, dumpSize: number, names: readonly string[] = []): Region[] {
  const known = config.partitions.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`The config has no partition "${unknown}". It has: ${known.join(', ')}.`);
  }
  return config.partitions
    .filter(({ name }) => names.length === 0 || names.includes(name))
    .map((partition) => regionOf(config, partition, dumpSize));
}

/**
 * The one rule for pages that several partitions claim, the strongest claim first. A layout with codewords wins, since
 * a config may list the same blocks again without ECC. Then the smaller partition, since it says more about its blocks
 * than one that spans the chip. Then the one that the config lists first.
 */
function byClaim(regions: readonly Region[]): Region[] {
  const unchecked = ({ layout }: Region) => Number(layout.codewords.length === 0);
  return regions.toSorted((a, b) => unchecked(a) - unchecked(b) || totalBytes([a]) - totalBytes([b]));
}

/** Of regions that all hold a page, the one that owns it. */
export const ownerOf = (holders: readonly Region[]): Region | undefined => byClaim(holders).at(0);

/** The region that owns a byte of the dump. */
export function ownerAt(regions: readonly Region[], dumpOffset: number): Region | undefined {
  const holds = ({ start, end }: Range) => start <= dumpOffset && dumpOffset < end;
  return ownerOf(regions.filter((region) => holds(extentOf(region))));
}

/** Every covered page once, in the dump's order, with its owner. A partition may come in several pieces, or in none. */
export function ownedRegions(regions: readonly Region[]): Region[] {
  const taken: Range[] = [];
  const pieces: Region[] = [];
  for (const region of byClaim(regions)) {
    const pageBytes = rawPageSize(region.layout.geometry);
    const extent = extentOf(region);
    for (const { start, end } of subtract([extent], taken)) {
      const pages = pagesBetween(Math.ceil(start / pageBytes), Math.floor(end / pageBytes));
      pieces.push({ ...region, ...pages, missingPages: end === extent.end ? region.missingPages : 0 });
    }
    taken.push(extent);
  }
  return pieces
    .filter(({ pageCount }) => pageCount > 0)
    .sort((a, b) => extentOf(a).start - extentOf(b).start);
}

/** In bytes of the dump. */
export function extentOf({ layout, firstPage, pageCount }: Region): Range {
  const pageBytes = rawPageSize(layout.geometry);
  return { start: firstPage * pageBytes, end: (firstPage + pageCount) * pageBytes };
}

export function totalBytes(regions: readonly Region[]): number {
  return regions.map(extentOf).reduce((sum, { start, end }) => sum + end - start, 0);
}

/** So detection and presets divide a chip: from its first block to its end, and only where the layout changes. */
export function isDividedByLayoutAlone({ partitions }: Config): boolean {
  return (
    partitions.at(-1)?.endBlock === -1 &&
    partitions.every(({ startBlock, layout }, i) =>
      i === 0
        ? startBlock === 0
        : startBlock === partitions[i - 1].endBlock + 1 && layout !== partitions[i - 1].layout,
    )
  );
}

/** Whether the config's block numbers are the chip's own, as a table gives them, and not merely the dump's. */
export function countsFromChip(config: Config): boolean {
  return (
    !isDividedByLayoutAlone(config) &&
    !config.partitions.every((each) => each.startBlock === 0 && endsWithDump(config, each))
  );
}
