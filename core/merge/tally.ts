import type { Region } from './region';

/** A 16-bit bus has this many data lines; on an 8-bit bus, lines k and k + 8 are the same one. */
const LINES = 16;

export interface ReadTally {
  /** Codewords taken from this read. Where several reads give the same, the one with the fewest flips counts. */
  supplied: number;
  /** Bits that it had wrong, by data line. Without a code, bits where it differs from the vote. */
  lineFlips: number[];
  /** Pages that hold something else than the first read's, not merely the same with flips. */
  foreignPages: number;
}

/** What a merge did, as plain counts that add up over batches. */
export interface MergeTally {
  reads: ReadTally[];
  /** Pages that are not blank in every read. */
  writtenPages: number;
  /** Codewords that no read alone could give. */
  byVote: number;
  byFlipping: number;
  lost: number;
  /** Codewords with no code: they are voted on, and nothing proves them. */
  unchecked: number;
  /** Codewords that decode to different contents in different reads, with nothing to choose between them. */
  conflicts: number;
  /** Bits outside any code on which the reads are evenly split. They are the first read's. */
  tiedBits: number;
}

const TOTALS = [
  'writtenPages',
  'byVote',
  'byFlipping',
  'lost',
  'unchecked',
  'conflicts',
  'tiedBits',
] as const;

export function emptyMergeTally(readCount: number): MergeTally {
  const reads = Array.from({ length: readCount }, () => ({
    supplied: 0,
    lineFlips: new Array<number>(LINES).fill(0),
    foreignPages: 0,
  }));
  return {
    reads,
    writtenPages: 0,
    byVote: 0,
    byFlipping: 0,
    lost: 0,
    unchecked: 0,
    conflicts: 0,
    tiedBits: 0,
  };
}

export function addMergeTally(total: MergeTally, more: MergeTally): void {
  for (const key of TOTALS) total[key] += more[key];
  total.reads.forEach((read, i) => {
    read.supplied += more.reads[i].supplied;
    read.foreignPages += more.reads[i].foreignPages;
    more.reads[i].lineFlips.forEach((flips, line) => (read.lineFlips[line] += flips));
  });
}

/** Flips leave a read far nearer than this to what was written, even on a worn chip. */
export function isForeign(distance: number, region: Region): boolean {
  return distance > region.bits / 10;
}

export function countLineFlips(read: ReadTally, addresses: readonly number[]): void {
  for (const address of addresses) read.lineFlips[address % LINES]++;
}

export interface FlakyLine {
  /** Counted from 0, like `line`. */
  readonly read: number;
  readonly line: number;
  readonly flips: number;
  /** The median of that read's lines. */
  readonly typicalFlips: number;
}

function outliers(flips: readonly number[]): Omit<FlakyLine, 'read'>[] {
  const typicalFlips = flips.toSorted((a, b) => a - b)[flips.length / 2];
  // Twice the usual, and more than chance gives: counts of rare events spread by their square root.
  const limit = Math.max(2 * typicalFlips, typicalFlips + 6 * Math.sqrt(typicalFlips + 1));
  return flips.flatMap((count, line) => (count > limit ? [{ line, flips: count, typicalFlips }] : []));
}

/** Data lines that flip far more bits than the others, which points at the reader's wiring, not at the chip. */
export function flakyLines({ reads }: MergeTally): FlakyLine[] {
  return reads.flatMap(({ lineFlips }, read) => {
    const bothHalves = lineFlips.slice(0, 8).map((flips, line) => flips + lineFlips[line + 8]);
    // A line that fails in every second byte only is one line of a 16-bit bus.
    const wide = outliers(lineFlips).filter(({ line, flips }) => flips > 8 * lineFlips[line ^ 8] + 32);
    const narrow = outliers(bothHalves).filter(({ line }) => !wide.some((other) => other.line % 8 === line));
    return [...narrow, ...wide].map((outlier) => ({ read, ...outlier }));
  });
}

/** The reads, counted from 0, that differ from the first in too many pages to be of the same chip. */
export function foreignReads({ reads, writtenPages }: MergeTally): number[] {
  return reads.flatMap(({ foreignPages }, read) => (foreignPages > writtenPages / 10 ? [read] : []));
}
