/** The spare bytes that are constant within a block and differ between blocks, and the size of block that they show. */
import { popCount } from '../../../binary/bits';
import type { Layout } from '../../../layout/model';
import { byteRange, subtract } from '../../../layout/ranges';
import { GOLDEN_SECTION } from '../../../source';
import type { PageRange, PageReader } from '../../../volume';
import { isWritten } from '../../written';
import { castVotes, majorityOf } from '../stamps';

const SAMPLES = { wanted: 48, mostTried: 2048 };
const LEAST_VALUES = 4;
const MOST_COLUMNS = 32;
const PAGES_PER_BLOCK = { least: 4, most: 1024 };
const VOTING_PAGES = 3;

export interface Columns {
  /** Offsets in the corrected raw page, of the bytes that keep their value through a block. */
  readonly steady: readonly number[];
  /** Those of them that take many values, as the low byte of a number does. */
  readonly varied: readonly number[];
  /** The written pages that showed it. Each starts a block. */
  readonly pages: readonly number[];
}

const rawOf = (reader: PageReader, page: number) => reader.decoded(page).raw;

/** Spread over the range, in an order that also finds the few written blocks of an almost empty chip. */
function writtenStarts(reader: PageReader, { firstPage, pageCount }: PageRange): number[] {
  const { pagesPerBlock } = reader.layout.geometry;
  const count = Math.floor(pageCount / pagesPerBlock);
  const pages = new Set<number>();
  for (let i = 0; i < Math.min(2 * count, SAMPLES.mostTried) && pages.size < SAMPLES.wanted; i++) {
    const page = firstPage + Math.floor(((i * GOLDEN_SECTION) % 1) * count) * pagesPerBlock;
    if (isWritten(reader.stored(page))) pages.add(page);
  }
  return [...pages];
}

function freeBytes({ user, codewords }: Layout, pageBytes: number): number[] {
  const free = subtract([byteRange(0, pageBytes)], [...user, ...codewords.flatMap(({ parity }) => parity)]);
  return free.flatMap(({ start, end }) => {
    const first = Math.ceil(start / 8);
    return Array.from({ length: Math.floor(end / 8) - first }, (_, i) => first + i);
  });
}

export function findColumns(reader: PageReader, range: PageRange): Columns {
  const pages = writtenStarts(reader, range);
  const pairs = pages.map((page) => [rawOf(reader, page), rawOf(reader, page + 1)]);
  const valuesOf = (column: number) => new Set(pairs.map(([first]) => first[column]));
  const steady = freeBytes(reader.layout, reader.pageBytes)
    .filter((column) => {
      const used = pairs.filter(([first]) => first[column] !== 0xff);
      const kept = used.filter(([first, next]) => next[column] === first[column] || next[column] === 0xff);
      return kept.length >= 0.75 * used.length;
    })
    .map((column) => ({ column, count: valuesOf(column).size }));
  const varied = steady
    .filter(({ count }) => count >= Math.max(LEAST_VALUES, pages.length / 8))
    .map(({ column }) => column);
  // Versions and high bytes lie near the number, and may be blank in every sample.
  const distance = (column: number) => Math.min(...varied.map((other) => Math.abs(other - column)));
  const near = steady.toSorted(
    (a, b) => Number(b.count > 1) - Number(a.count > 1) || distance(a.column) - distance(b.column),
  );
  const kept = near.slice(0, MOST_COLUMNS).map(({ column }) => column);
  return {
    steady: kept.sort((a, b) => a - b),
    varied: varied.filter((column) => kept.includes(column)),
    pages,
  };
}

/** The least power of two at which a column changes. A block that the device wrote whole has one value throughout. */
export function measureBlock(reader: PageReader, { varied, pages }: Columns): number | undefined {
  for (let size = PAGES_PER_BLOCK.least; size <= PAGES_PER_BLOCK.most; size *= 2) {
    const starts = new Set(pages.map((page) => page - (page % (2 * size))));
    const halves = [...starts]
      .filter((start) => start + size < reader.pageCount)
      .map((start) => [rawOf(reader, start), rawOf(reader, start + size)])
      .filter(([first]) => varied.some((column) => first[column] !== 0xff));
    const changes = (column: number) =>
      halves.filter(([a, b]) => b[column] !== a[column] && popCount(b[column]) < 7).length;
    if (varied.some((column) => changes(column) > Math.max(1, halves.length / 8))) return size;
  }
  return undefined;
}

/** A written block, with the bytes that its first pages vote for in each of `columns`. */
export interface Head {
  readonly block: number;
  readonly bytes: Uint8Array;
}

export function headOf(raw: Uint8Array, pageBytes: number, columns: readonly number[]): Uint8Array {
  const pages = raw.length / pageBytes;
  return Uint8Array.from(columns, (column) => {
    const all = Array.from({ length: pages }, (_, page) => raw[page * pageBytes + column]);
    return majorityOf(castVotes(all, 0xff, pages)) ?? all[0];
  });
}

export function readHeadPages(reader: PageReader, block: number) {
  const { pagesPerBlock } = reader.layout.geometry;
  return reader.decoded(block * pagesPerBlock, Math.min(VOTING_PAGES, pagesPerBlock));
}
