/**
 * Recovers a periodic XOR key from blank content, where a page shows the key itself, or for FF its complement.
 * Each key byte is voted on by the pages of its row. Blank content comes in runs, so a page that has lately
 * read blank counts for far more than one that has not.
 */
import type { Range } from '../../layout/model';
import type { SamplePage } from '../evidence';

const MOST_VOTERS = 96;
/** A page counts as blank once it has matched this many key bytes in a row. */
const SURE_RUN = 6;
/** A row's key is believed if two blank pages agree on this share of its bytes. */
const LEAST_COVER = 0.9;

/** The key for some columns of one row, and 0 elsewhere. Nothing, if the pages have too little blank content. */
export function recoverRow(row: readonly SamplePage[], ranges: readonly Range[]): Uint8Array | undefined {
  if (row.length < 2) return undefined;
  const stride = Math.max(1, row.length / MOST_VOTERS);
  const pages = Array.from(
    { length: Math.min(row.length, MOST_VOTERS) },
    (_, i) => row[Math.floor(i * stride)].bytes,
  );
  const columns = ranges.flatMap(({ start, end }) =>
    Array.from({ length: (end - start) / 8 }, (_, i) => start / 8 + i),
  );
  const key = new Uint8Array(pages[0].length);
  // How long each page has read 00, if positive, or FF.
  const runs = new Int8Array(pages.length);
  vote(pages, columns, runs, key);
  // The way back starts with the blank pages known.
  const covered = vote(pages, columns.toReversed(), runs, key);
  if (covered < LEAST_COVER * columns.length) return undefined;
  if (isInverted(pages, columns, key)) for (const column of columns) key[column] ^= 0xff;
  return key;
}

function vote(
  pages: readonly Uint8Array[],
  columns: readonly number[],
  runs: Int8Array,
  key: Uint8Array,
): number {
  const votes = new Int32Array(256);
  let covered = 0;
  for (const column of columns) {
    let winner = 0;
    for (let i = 0; i < pages.length; i++) {
      const value = pages[i][column] ^ (runs[i] < 0 ? 0xff : 0);
      if ((votes[value] += 2 + Math.min(SURE_RUN, Math.abs(runs[i])) ** 2) > votes[winner]) winner = value;
    }
    key[column] = winner;
    let [sure, matching] = [0, 0];
    for (let i = 0; i < pages.length; i++) {
      const plain = pages[i][column] ^ winner;
      votes[plain ^ winner] = votes[plain ^ winner ^ 0xff] = 0;
      if (plain === 0 || plain === 0xff) matching++;
      if (Math.abs(runs[i]) >= SURE_RUN && plain === (runs[i] < 0 ? 0xff : 0)) sure++;
    }
    if (sure >= 2) covered++;
    // Spare bytes, on which all pages agree or none do, say nothing on which pages are blank.
    if (matching < 2 || (matching === pages.length && sure >= 2)) continue;
    for (let i = 0; i < pages.length; i++) {
      const plain = pages[i][column] ^ winner;
      const sign = plain === 0 ? 1 : plain === 0xff ? -1 : 0;
      runs[i] =
        sign * runs[i] > 0 || (sign !== 0 && runs[i] === 0)
          ? sign * Math.min(16, Math.abs(runs[i]) + 1)
          : runs[i] / 2;
    }
  }
  return covered;
}

/** Text, or else the commoner blank, says which of the two blanks is 00. */
function isInverted(pages: readonly Uint8Array[], columns: readonly number[], key: Uint8Array): boolean {
  const counts = new Int32Array(256);
  for (const page of pages) for (const column of columns) counts[page[column] ^ key[column]]++;
  const sum = (from: number, to: number) => counts.subarray(from, to).reduce((a, b) => a + b, 0);
  const [low, high] = [sum(1, 0x80), sum(0x80, 0xff)];
  return Math.abs(low - high) > 4 * Math.sqrt(low + high) + columns.length / 100
    ? high > low
    : counts[0xff] > counts[0];
}
