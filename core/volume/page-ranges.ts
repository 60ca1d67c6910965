import { rawPageSize } from '../layout/layout';
import type { Geometry } from '../layout/model';

export interface PageRange {
  /** Counted from the start of the dump. */
  readonly firstPage: number;
  readonly pageCount: number;
}

export function endPage({ firstPage, pageCount }: PageRange): number {
  return firstPage + pageCount;
}

export function pagesBetween(firstPage: number, end: number): PageRange {
  return { firstPage, pageCount: Math.max(0, end - firstPage) };
}

export function wholePages(geometry: Geometry, dumpSize: number): PageRange {
  return pagesBetween(0, Math.floor(dumpSize / rawPageSize(geometry)));
}

export function overlap(a: PageRange, b: PageRange): PageRange {
  return pagesBetween(Math.max(a.firstPage, b.firstPage), Math.min(endPage(a), endPage(b)));
}

export function* splitRange(range: PageRange, pagesEach: number): Generator<PageRange> {
  for (let page = range.firstPage; page < endPage(range); page += pagesEach) {
    yield pagesBetween(page, Math.min(page + pagesEach, endPage(range)));
  }
}

export interface BlockRange {
  readonly firstBlock: number;
  readonly blockCount: number;
}

/** The blocks that hold any of the pages. */
export function blocksOf(range: PageRange, { pagesPerBlock }: Geometry): BlockRange {
  const firstBlock = Math.floor(range.firstPage / pagesPerBlock);
  const endBlock = range.pageCount > 0 ? Math.ceil(endPage(range) / pagesPerBlock) : firstBlock;
  return { firstBlock, blockCount: endBlock - firstBlock };
}

export function pagesOfBlock(block: number, { pagesPerBlock }: Geometry): PageRange {
  return { firstPage: block * pagesPerBlock, pageCount: pagesPerBlock };
}
