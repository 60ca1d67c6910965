import { rawPageSize } from '../../layout/layout';
import { LEAD_BYTES } from '../evidence/opening';
import type { Edges, ErasedRun } from './edges';
import type { PageShape } from './sizes';
import { hasContent, type Window } from '../sample/windows';

/** Where the first page starts, modulo the raw page size. */
interface Phase {
  readonly skip: number;
  /** A natural log of odds, comparable between shapes. */
  readonly score: number;
}

const MOST_FOLDED_PAGES = 128;

/** The likely header lengths under one page shape, best first. */
export function rankPhases(
  shape: PageShape,
  fileSize: number,
  windows: readonly Window[],
  { erasedRuns, resumptions, longStops }: Edges,
): Phase[] {
  const rawSize = rawPageSize(shape);
  const unused = unusedColumns(windows, rawSize);
  const runs = erasedRuns.filter(({ start, end }) => end - start >= rawSize);
  const atMarker = runStarts(unused).map((column) => (column - shape.pageSize + rawSize) % rawSize);
  const afterErased = runs.slice(0, 16).map(({ end }) => end % rawSize);
  return [...new Set([0, fileSize % rawSize, ...afterErased, ...atMarker])]
    .filter((skip) => skip + rawSize <= fileSize)
    .map((skip) => ({
      skip,
      score:
        fileFit(skip, (fileSize - skip) % rawSize) +
        erasedFit(runs, skip, rawSize) +
        // Writing resumes where a page starts, or behind spare bytes that come first. It stops in the OOB.
        placeFit(resumptions, skip, LEAD_BYTES, rawSize) +
        placeFit(longStops, skip + shape.pageSize + 1, shape.oobSize, rawSize) +
        spareFit(unused, skip, shape),
    }))
    .sort((a, b) => b.score - a.score);
}

/** Leftover bytes are a tail unless the content shows a header, which more often has a round length. */
function fileFit(skip: number, trailer: number): number {
  const header = skip === 0 ? 0 : Number.isInteger(Math.log2(skip)) ? -2.5 : skip % 16 === 0 ? -5 : -6;
  return header + (trailer === 0 ? 0 : -5);
}

/** An erased run should hold as many whole pages as its length allows. */
function erasedFit(runs: readonly ErasedRun[], skip: number, rawSize: number): number {
  const misfits = runs.filter(({ start, end }) => {
    const wholePages = Math.floor((end - skip) / rawSize) - Math.ceil((start - skip) / rawSize);
    return wholePages < Math.floor((end - start) / rawSize);
  });
  return runs.length === 0 ? 0 : (-Math.min(9, 4 * runs.length) * misfits.length) / runs.length;
}

/** The odds that places of one kind fall into the `width` bytes of a page from `start` on. Two are counted at the most. */
function placeFit(offsets: readonly number[], start: number, width: number, rawSize: number): number {
  const fitting = offsets.filter((offset) => (offset - start + 2 * rawSize) % rawSize < width).length;
  return fitting === 0 ? 0 : (Math.min(2, fitting) * Math.log(rawSize / width) * fitting) / offsets.length;
}

/** The marker's byte is FF in written pages, and so, more than main bytes, is the rest of the spare area. */
function spareFit(unused: readonly boolean[], skip: number, { pageSize, oobSize }: PageShape): number {
  if (oobSize === 0) return 0;
  const isUnused = (column: number) => unused[(skip + column) % unused.length];
  const hasMarker = isUnused(pageSize) || (pageSize <= 512 && isUnused(pageSize + 5));
  const markerEndsData = isUnused(pageSize) && !isUnused(pageSize - 1);
  const inSpare = Array.from({ length: oobSize }, (_, i) => isUnused(pageSize + i)).filter(Boolean).length;
  const share = inSpare / Math.max(1, unused.filter(Boolean).length);
  return Number(hasMarker) + Number(markerEndsData) + 2 * share - (isUnused(0) ? 0.5 : 0);
}

/** For each file offset modulo `rawSize`, whether it is nearly always FF where the dump has content. */
function unusedColumns(windows: readonly Window[], rawSize: number): boolean[] {
  const erased = new Uint16Array(rawSize);
  const seen = new Uint16Array(rawSize);
  let rows = 0;
  for (const { offset, bytes } of windows) {
    for (let at = 0; at + rawSize <= bytes.length && rows < MOST_FOLDED_PAGES; at += rawSize) {
      const row = bytes.subarray(at, at + rawSize);
      if (!hasContent(row)) continue;
      rows++;
      for (let i = 0, column = (offset + at) % rawSize; i < rawSize; i++, column++) {
        if (column === rawSize) column = 0;
        seen[column]++;
        if (row[i] === 0xff) erased[column]++;
      }
    }
  }
  return Array.from(erased, (count, column) => count > 0.85 * seen[column]);
}

function runStarts(flags: readonly boolean[]): number[] {
  return flags.flatMap((flag, i) => (flag && !flags.at(i - 1) ? [i] : [])).slice(0, 40);
}
