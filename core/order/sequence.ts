/** Which block an export writes after each physical one, for a pass that goes through the chip as it lies. */
import {
  blocksInMap,
  blocksOf,
  endPage,
  extentOf,
  type OrderedRegion,
  overlap,
  type PageRange,
  pagesOfBlock,
  type Region,
} from '../volume';
import type { Layout } from '../layout/model';

/** Pages that follow each other on the chip and in the export, and those that come after them in the export. */
export interface Piece {
  readonly range: PageRange;
  readonly following: readonly PageRange[];
}

export class BlockSequence {
  private readonly successors = new Map<Layout, Map<number, number | undefined>>();

  constructor(private readonly regions: readonly OrderedRegion[]) {
    for (const { layout, order } of regions) {
      const successors = this.successors.get(layout) ?? new Map<number, number | undefined>();
      this.successors.set(layout, successors);
      for (const { block } of order.unused) if (!successors.has(block)) successors.set(block, undefined);
      blocksInMap(order.map).forEach((block, i, all) => {
        const next = all.at(i + 1);
        if (typeof block === 'number')
          successors.set(block, successors.get(block) ?? (typeof next === 'number' ? next : undefined));
      });
    }
  }

  /** `covered`, and the blocks outside them that a remap table puts into a partition, in the order of the chip. */
  withStandIns(covered: readonly Region[]): Region[] {
    const all = [...covered];
    for (const region of this.regions.filter(({ order }) => order.hasLogicalBounds)) {
      for (const block of blocksInMap(region.order.map).filter((each) => typeof each === 'number')) {
        const alone = { ...region, ...pagesOfBlock(block, region.layout.geometry) };
        const { start } = extentOf(alone);
        if (!all.map(extentOf).some((other) => other.start <= start && start < other.end)) all.push(alone);
      }
    }
    return all.sort((a, b) => extentOf(a).start - extentOf(b).start);
  }

  private after(region: Region, block: number): number | undefined {
    const successors = this.successors.get(region.layout);
    if (successors?.has(block)) return successors.get(block);
    return (block + 1) * region.layout.geometry.pagesPerBlock < endPage(region) ? block + 1 : undefined;
  }

  private pagesAfter(region: Region, range: PageRange, wanted: number): PageRange[] {
    const { pagesPerBlock } = region.layout.geometry;
    const following: PageRange[] = [];
    for (let page = endPage(range), left = wanted; left > 0;) {
      const block =
        page % pagesPerBlock === 0
          ? this.after(region, page / pagesPerBlock - 1)
          : Math.floor(page / pagesPerBlock);
      if (block === undefined) break;
      const pageCount = Math.min(left, pagesPerBlock - (page % pagesPerBlock));
      following.push({ firstPage: block * pagesPerBlock + (page % pagesPerBlock), pageCount });
      [page, left] = [endPage(following[following.length - 1]), left - pageCount];
    }
    return following;
  }

  /** `range` of `region`, cut wherever the export leaves the chip's order. */
  piecesOf(region: Region, range: PageRange, pagesAhead: number): Piece[] {
    const { geometry } = region.layout;
    const { firstBlock, blockCount } = blocksOf(range, geometry);
    const pieces: Piece[] = [];
    for (let block = firstBlock, start = range.firstPage; block < firstBlock + blockCount; block++) {
      if (block + 1 < firstBlock + blockCount && this.after(region, block) === block + 1) continue;
      const end = endPage(overlap(range, pagesOfBlock(block, geometry)));
      const own = { firstPage: start, pageCount: end - start };
      pieces.push({ range: own, following: this.pagesAfter(region, own, pagesAhead) });
      start = end;
    }
    return pieces;
  }
}
