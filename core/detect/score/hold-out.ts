/**
 * The parts of a dump that hypotheses are scored on. They are stretches of the file and not page numbers, so that
 * hypotheses with other page sizes or headers are compared on the very same bytes.
 */
import { rawPageSize } from '../../layout/layout';
import type { ByteSource } from '../../source';
import { samplePages } from '../evidence';
import { pagesOf, type Frame } from '../geometry';
import { extentOf, stretchOf, type Extent } from '../solution';

export interface HoldOut {
  /** Written pages that no search may see. */
  readonly keptBack: readonly Extent[];
  /** Those, and the first pages of blocks. A small dump makes up their number with pages that are searched. */
  readonly witnesses: readonly Extent[];
  /** Where some written blocks start. Checksums are looked for from there on. */
  readonly blocks: readonly number[];
}

/** The distinct written pages that the search and the hold-out set share out between them. */
export const SAMPLE_PAGES = 120;

/** With one page in ten ruined, fewer witnesses could leave a codeword unseen. */
const LEAST_WITNESSES = 24;
/** File systems leave their marks in a block's first page. */
const FIRST_PAGES = 24;
const CHECKED_BLOCKS = 6;

/** A third of the pages, as far as the search keeps the 64 that it can use. It needs 14 more than it needs witnesses. */
export function keptBackOf(pages: number): number {
  if (pages >= 36) return Math.max(8, Math.min(Math.floor(pages / 3), pages - 64));
  return pages >= 22 ? 5 : pages >= 16 ? 2 : 0;
}

export function holdOut(source: ByteSource, frame: Frame, extent: Extent): HoldOut {
  const stretch = stretchOf(extent, frame);
  const { pagesPerBlock } = frame.geometry;
  const sample = samplePages(pagesOf(source, frame), rawPageSize(frame.geometry), {
    count: SAMPLE_PAGES,
    ...stretch,
  }).map(({ index }) => index);
  const last = (count: number) => sample.slice(Math.max(0, sample.length - count));
  const keptBack = last(keptBackOf(sample.length));
  const starts = [Math.min(...sample), ...sample].map((page) => page - (page % pagesPerBlock));
  const firstPages = [...new Set(starts)].filter((page) => page >= stretch.firstPage);
  const witnesses = [
    ...last(Math.max(keptBack.length, LEAST_WITNESSES)),
    ...firstPages.slice(0, FIRST_PAGES),
  ];
  const extentOfPage = (firstPage: number) => extentOf({ firstPage, pageCount: 1 }, frame);
  return {
    keptBack: keptBack.map(extentOfPage),
    witnesses: [...new Set(witnesses)].map(extentOfPage),
    blocks: firstPages.slice(0, CHECKED_BLOCKS).map((page) => extentOfPage(page).start),
  };
}

/** The numbers of the pages that have a byte in one of `extents`. */
export function pagesTouching(extents: readonly Extent[], frame: Frame, fileSize: number): number[] {
  const size = rawPageSize(frame.geometry);
  const pageCount = (fileSize - frame.skip - frame.trailer) / size;
  const pages = extents.flatMap(({ start, end }) => {
    const first = Math.floor((start - frame.skip) / size);
    return Array.from({ length: Math.ceil((end - frame.skip) / size) - first }, (_, i) => first + i);
  });
  return [...new Set(pages)].filter((page) => page >= 0 && page < pageCount);
}
