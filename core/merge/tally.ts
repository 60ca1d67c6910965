import type { FlakyLine } from '../results/merge';
import type { Region } from './region';

/** A 16-bit bus has this many data lines; on an 8-bit bus, lines k and k + 8 are the same one. */
const LINES = 16;

export interface ReadTally {
  /** Bits that it had wrong, by data line. Without a code, bits where it differs from the vote. */
  lineFlips: number[];
  /** Pages that hold something else than the first read's, not merely the same with flips. */
  foreignPages: number;
  /**
   * Codewords that this read decodes reliably to other bytes than the result: a sign of different content.
   */
  contradictions: number;
}

/** How the reads compare, as plain counts that add up over batches. */
export interface MergeTally {
  reads: ReadTally[];
  /** Pages that are not blank in every read. */
  writtenPages: number;
  /** Codewords that rest on one correction at the limit of their code, or on flipping. */
  unconfirmed: number;
  /** The worst of those codewords' odds of passing as good when they are not. */
  unconfirmedOdds: number;
  /** Bits outside any code on which the reads are evenly split. They are the first read's. */
  tiedBits: number;
}

export function emptyMergeTally(readCount: number): MergeTally {
  const reads = Array.from({ length: readCount }, () => ({
    lineFlips: new Array<number>(LINES).fill(0),
    foreignPages: 0,
    contradictions: 0,
  }));
  return { reads, writtenPages: 0, unconfirmed: 0, unconfirmedOdds: 0, tiedBits: 0 };
}

/** `numbers` says which of the total's reads took part in `more`, if not all did. */
export function addMergeTally(total: MergeTally, more: MergeTally, numbers?: readonly number[]): void {
  total.writtenPages += more.writtenPages;
  total.unconfirmed += more.unconfirmed;
  total.unconfirmedOdds = Math.max(total.unconfirmedOdds, more.unconfirmedOdds);
  total.tiedBits += more.tiedBits;
  more.reads.forEach(({ foreignPages, contradictions, lineFlips }, i) => {
    const read = total.reads[numbers?.[i] ?? i];
    read.foreignPages += foreignPages;
    read.contradictions += contradictions;
    lineFlips.forEach((flips, line) => (read.lineFlips[line] += flips));
  });
}

/** Whether two pages hold different content. Even a worn chip flips far fewer than a tenth of its bits. */
export function isForeign(distance: number, region: Region): boolean {
  return distance > region.bits / 10;
}

export function countLineFlips(read: ReadTally, addresses: readonly number[]): void {
  for (const address of addresses) read.lineFlips[address % LINES]++;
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
