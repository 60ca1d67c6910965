/**
 * Pages that are 00 throughout, spare included. They pass every code that has no mask, yet no controller writes them:
 * either the factory marked a bad block so, or the reader lost contact.
 */
import { popCount } from '../binary/bits';
import { looksBlank, shareBlankColumn } from '../binary/texture';
import { rawPageSize } from '../layout/layout';
import type { Layout, Range } from '../layout/model';
import { byteRange, subtract } from '../layout/ranges';
import { type ByteSource, readBytes, spread } from '../source';

/** Fewer than the one byte of FF that a good block's marker is. */
const MOST_STRAY_ONES = 4;
const SAMPLED_PAGES = 64;
/** Bad blocks come singly or in small groups. */
const MOST_BAD_IN_A_ROW = 3;

export class ZeroPages {
  private readonly pageBytes: number;
  private readonly pageCount: number;
  private isImpossible?: boolean;
  private lastRun = { start: 0, end: 0, isDropout: false };

  constructor(
    private readonly source: ByteSource,
    private readonly layout: Layout,
  ) {
    this.pageBytes = rawPageSize(layout.geometry);
    this.pageCount = Math.floor(source.size / this.pageBytes);
  }

  /** Whether the page at `start` is all zeros, in a dump whose written pages never are. */
  isAt(pages: Uint8Array, start: number): boolean {
    return this.isZero(pages, start) && (this.isImpossible ??= this.writtenPagesKeepOnes());
  }

  /** The indexes of the dropouts among stored pages. */
  dropoutsAmong(pages: Uint8Array, firstPage: number): number[] {
    const found: number[] = [];
    for (let index = 0; index * this.pageBytes < pages.length; index++) {
      if (this.isAt(pages, index * this.pageBytes) && this.isDropout(firstPage + index)) found.push(index);
    }
    return found;
  }

  /** Whether a page of zeros lies in a run that bad blocks do not explain. */
  isDropout(page: number): boolean {
    if (page < this.lastRun.start || page >= this.lastRun.end) {
      const reach = (MOST_BAD_IN_A_ROW + 1) * this.layout.geometry.pagesPerBlock;
      let [start, end] = [page, page + 1];
      while (end - start < reach && this.isZeroPage(end)) end++;
      while (end - start < reach && this.isZeroPage(start - 1)) start--;
      this.lastRun = { start, end, isDropout: end - start >= reach || !this.marksBadBlocks({ start, end }) };
    }
    return this.lastRun.isDropout;
  }

  /** A factory clears a whole block, or else its first two pages or its last. */
  private marksBadBlocks({ start, end }: Range): boolean {
    const { geometry, marker } = this.layout;
    const { pagesPerBlock } = geometry;
    for (let first = start - (start % pagesPerBlock); first < end; first += pagesPerBlock) {
      const [from, to] = [Math.max(0, start - first), Math.min(pagesPerBlock, end - first)];
      if (to - from === pagesPerBlock) continue;
      if (to > 2 && from < pagesPerBlock - 1) return false;
      const isMarked = marker
        ? marker.pages.some((index) => this.isZeroPage(first + ((index + pagesPerBlock) % pagesPerBlock)))
        : this.isZeroPage(first) && looksBlank(this.stored(first + 2));
      if (!isMarked) return false;
    }
    return true;
  }

  /** It starts in the spare, where a page of zero data soon shows a one. */
  private isZero(pages: Uint8Array, start: number): boolean {
    const { pageSize, oobSize } = this.layout.geometry;
    let ones = 0;
    for (let i = 0; i < this.pageBytes && ones <= MOST_STRAY_ONES; i++) {
      ones += popCount(pages[start + (i < oobSize ? pageSize + i : i - oobSize)]);
    }
    return ones <= MOST_STRAY_ONES && oobSize > 0;
  }

  private isZeroPage(page: number): boolean {
    return page >= 0 && page < this.pageCount && this.isZero(this.stored(page), 0);
  }

  private stored(page: number): Uint8Array {
    return readBytes(this.source, Math.min(page, this.pageCount - 1) * this.pageBytes, this.pageBytes);
  }

  /** Some layouts use every byte, and some readers fill the unused ones with 00. */
  private writtenPagesKeepOnes(): boolean {
    const written = [...spread(this.pageCount, SAMPLED_PAGES)]
      .map((page) => this.stored(page))
      .filter((page) => !looksBlank(page) && !this.isZero(page, 0));
    const columns = subtract([byteRange(0, this.pageBytes)], this.layout.user).flatMap(({ start, end }) =>
      Array.from({ length: (end - start) >> 3 }, (_, i) => (start >> 3) + i),
    );
    return shareBlankColumn(written, columns);
  }
}
