/**
 * Finds the on-flash table of each die, and which blocks of the dump its entries mean. A table ends its die, and counts
 * from the die's first block. Linux needs that size to be a power of two, but stores it nowhere:
 *
 *     die      0 ........ 9 ........ 40 ........ 61 ........ 127     entries 9 and 61
 *     dump                           0 ......... 21 ......... 87     only block 21 is bad
 */
import type { BadBlockTable } from '../../layout/model';
import type { PageReader } from '../page-reader';
import { contentOf, isWrittenRound } from './content';
import { isMarkedBad } from './marker';
import { marvellTable } from './rules';
import { findTableCopies, MOST_BLOCKS_IN_DIE, type Entry, type TableCopy } from './table-copy';

/** Linux's NAND_MAX_CHIPS. */
const MOST_DIES = 8;
/** Enough entries to tell one size of die from another. */
const MOST_ENTRIES_WEIGHED = 32;

/** How far each observation speaks for a size of die. A marker is all but proof, and the others can be chance. */
const SUPPORT = { marked: 3, unused: 1, factoryBadInUse: -1, entryBeyondDie: -1 };

interface FoundTable {
  /** The block after the die's last. */
  readonly end: number;
  readonly firstReserved: number;
  /** The one in use first. */
  readonly copies: readonly TableCopy[];
}

export interface Die extends FoundTable {
  /** Negative if the dump starts inside the die. */
  readonly start: number;
  /** The dump's blocks that the table lists. Undefined if no copy is readable. */
  readonly listed?: ReadonlySet<number>;
  /** Nothing confirms `start`, and another one would list other blocks. */
  readonly isGuessed: boolean;
}

const isPowerOfTwo = (count: number) => (count & (count - 1)) === 0;
const powerOfTwoFrom = (count: number) => 2 ** Math.ceil(Math.log2(count));
const entriesOf = ({ copies }: FoundTable) => copies[0].entries ?? [];

/** Where a die may end, if the dump ends with a die or starts with one. */
function possibleEnds(blockCount: number): Set<number> {
  const least = powerOfTwoFrom(Math.ceil(blockCount / MOST_DIES));
  const steps = Array.from({ length: MOST_DIES }, (_, index) => index * least);
  const ends = [...steps.map((step) => blockCount - step), ...steps];
  return new Set(ends.filter((end) => end > 0 && end <= blockCount));
}

function findTables(pages: PageReader, named: BadBlockTable): FoundTable[] {
  const tables: FoundTable[] = [];
  const isKnown = ({ block }: TableCopy) =>
    tables.some(({ firstReserved, end }) => block >= firstReserved && block < end);
  // Marvell's signatures contain the usual ones, so they are tried first.
  const marvell = marvellTable(pages.layout.geometry.pageSize + 8);
  const rules = named.mainSignature === marvell.mainSignature ? [named] : [marvell, named];
  for (const end of possibleEnds(pages.blockCount)) {
    for (const rule of rules) {
      const copies = findTableCopies(pages, rule, end);
      if (copies.length > 0 && !copies.some(isKnown))
        tables.push({ end, firstReserved: end - rule.blocks, copies });
    }
  }
  return tables.sort((a, b) => a.end - b.end);
}

/** The sizes that the die of a lone table may have, the likeliest first. */
function possibleSizes(end: number): number[] {
  const sizes: number[] = [];
  for (let size = powerOfTwoFrom(end); size <= MOST_BLOCKS_IN_DIE; size *= 2) sizes.push(size);
  return sizes[0] === end ? sizes : [...sizes, end];
}

function supportOfEntry(pages: PageReader, block: number, { fromFactory }: Entry): number {
  const { marker, geometry } = pages.layout;
  if (marker && isMarkedBad(pages, marker, block)) return SUPPORT.marked;
  const content = contentOf(pages, block * geometry.pagesPerBlock);
  if (content === 'ruined' || isWrittenRound(pages, block)) return SUPPORT.unused;
  // A block that wore out may keep its last data, but one that came bad was never written.
  return fromFactory && content === 'data' ? SUPPORT.factoryBadInUse : 0;
}

function entriesInDump(table: FoundTable, size: number): [block: number, entry: Entry][] {
  return entriesOf(table)
    .map((entry): [number, Entry] => [table.end - size + entry.block, entry])
    .filter(([block]) => block >= 0 && block < table.end);
}

function supportOfSize(pages: PageReader, table: FoundTable, size: number): number {
  const overshoots = entriesOf(table).some(({ block }) => block >= size);
  return entriesInDump(table, size)
    .slice(0, MOST_ENTRIES_WEIGHED)
    .reduce((sum, entry) => sum + supportOfEntry(pages, ...entry), overshoots ? SUPPORT.entryBeyondDie : 0);
}

function sizeOfLoneDie(pages: PageReader, table: FoundTable): { size: number; isGuessed: boolean } {
  const { size, support } = possibleSizes(table.end)
    .map((size) => ({ size, support: supportOfSize(pages, table, size) }))
    .reduce((best, next) => (next.support > best.support ? next : best));
  const dropsData = entriesInDump(table, size).some(
    ([block]) => contentOf(pages, block * pages.layout.geometry.pagesPerBlock) === 'data',
  );
  const isPlainlyWhole = size === table.end && isPowerOfTwo(size) && !dropsData;
  return { size, isGuessed: entriesOf(table).length > 0 && support < SUPPORT.marked && !isPlainlyWhole };
}

/** The dies that have a table, in order. Those of one package are of one size. */
export function findDies(pages: PageReader, rule: BadBlockTable): Die[] {
  const tables = findTables(pages, rule);
  if (tables.length === 0) return [];
  const distances = tables.slice(1).map(({ end }, index) => end - tables[index].end);
  const { size, isGuessed } =
    tables.length > 1 ? { size: Math.min(...distances), isGuessed: false } : sizeOfLoneDie(pages, tables[0]);
  return tables.map((table) => ({
    ...table,
    start: table.end - size,
    listed: table.copies[0].entries ? new Set(entriesInDump(table, size).map(([block]) => block)) : undefined,
    isGuessed,
  }));
}
