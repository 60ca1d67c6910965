import { reorderTable } from '../../binary/bits';
import { rawPageSize } from '../../layout/layout';
import type { BitOrder, Geometry, Range } from '../../layout/model';
import { byteRange, joinAdjacent } from '../../layout/ranges';

/** Sample pages, and what their columns have in common. */
export interface Survey {
  readonly geometry: Geometry;
  readonly pages: readonly Uint8Array[];
  /** The commonest value of each column. */
  readonly usual: Uint8Array;
  /** The columns that change from page to page, beyond what flips explain. */
  readonly varying: readonly Range[];
  /** Short constant runs amid other content, which may be marker gaps. */
  readonly gaps: readonly Range[];
  /** The columns in which only a scrambler's key varies. They are unused, or hold constant spare bytes. */
  readonly keyOnly: readonly Range[];
}

/** Where the two differ, all of the OOB is read in the parity's order. */
export interface Orders {
  readonly messageOrder: BitOrder;
  readonly parityOrder: BitOrder;
}

const LONGEST_GAP = 8;
/** A column may differ in this share of the pages and still count as constant. */
const TOLERANCE = 0.15;

/** Leaves out ruined pages, which would make every column seem to vary. */
export function surveyPages(geometry: Geometry, all: readonly Uint8Array[]): Survey {
  const size = rawPageSize(geometry);
  const { usual, agreeing } = commonestValues(all, size);
  const steady = [...usual.keys()].filter((at) => usual[at] === 0xff && agreeing[at] >= 0.7 * all.length);
  const pages = all.filter((page) => steady.filter((at) => page[at] !== 0xff).length <= 0.8 * steady.length);

  const changes = new Uint16Array(size);
  for (const page of pages) for (let at = 0; at < size; at++) if (page[at] !== usual[at]) changes[at]++;
  const most = Math.max(TOLERANCE * pages.length, pages.length >= 12 ? 2 : pages.length >= 8 ? 1 : 0);
  const varies = (column: number) => changes[column] > most;
  return {
    geometry,
    pages,
    usual,
    varying: columnsWhere(size, varies),
    gaps: findGaps(usual, varies),
    keyOnly: [],
  };
}

export function commonestValues(pages: readonly Uint8Array[], size: number) {
  const usual = new Uint8Array(size);
  const agreeing = new Uint16Array(size);
  const counts = new Uint16Array(256);
  for (let column = 0; column < size; column++) {
    let commonest = 0;
    for (const page of pages) if (++counts[page[column]] > counts[commonest]) commonest = page[column];
    usual[column] = commonest;
    agreeing[column] = counts[commonest];
    for (const page of pages) counts[page[column]] = 0;
  }
  return { usual, agreeing };
}

export function columnsWhere(size: number, holds: (column: number) => boolean): Range[] {
  const columns: Range[] = [];
  for (let column = 0; column < size; column++)
    if (holds(column)) columns.push(byteRange(column, column + 1));
  return joinAdjacent(columns);
}

/** A gap is FF, unless a scrambler ran over it. Only its varying neighbours then set it apart. */
function findGaps(usual: Uint8Array, varies: (column: number) => boolean): Range[] {
  const isShort = ({ start, end }: Range) => start > 0 && end - start <= 8 * LONGEST_GAP;
  const erased = columnsWhere(usual.length, (column) => !varies(column) && usual[column] === 0xff);
  const constant = columnsWhere(usual.length, (column) => !varies(column)).filter(
    ({ start, end }) => end - start <= 16 && !usual.subarray(start / 8, end / 8).includes(0xff),
  );
  return [...erased, ...constant].filter(isShort).sort((a, b) => a.start - b.start);
}

/** The survey with the first bit of each byte on top, so that no search needs to know of bit orders. */
export function inOrders(survey: Survey, orders: Orders): Survey {
  const convert = (page: Uint8Array) => firstBitOnTop(page, survey.geometry, orders);
  return { ...survey, pages: survey.pages.map(convert), usual: convert(survey.usual) };
}

export function firstBitOnTop(page: Uint8Array, { pageSize }: Geometry, orders: Orders): Uint8Array {
  const [main, oob] = [reorderTable(orders.messageOrder, 'msb'), reorderTable(orders.parityOrder, 'msb')];
  const converted = new Uint8Array(page.length);
  for (let at = 0; at < page.length; at++) converted[at] = (at < pageSize ? main : oob)[page[at]];
  return converted;
}

/** One page for each content of some bytes. Pages that differ only by what could be flips count as the same. */
export function distinctPages(pages: readonly Uint8Array[], { start, end }: Range): Uint8Array[] {
  const differ = (a: Uint8Array, b: Uint8Array) => {
    let changes = 0;
    for (let i = start >> 3; i < end >> 3 && changes < 3; i++) {
      const xor = a[i] ^ b[i];
      if (xor & (xor - 1)) changes++;
    }
    return changes >= 3;
  };
  const picked: Uint8Array[] = [];
  for (const page of pages) if (picked.every((other) => differ(other, page))) picked.push(page);
  return picked.length >= 8 ? picked : [...pages];
}
