import { rawPageSize } from '../../layout/layout';
import type { Geometry, Range } from '../../layout/model';
import { byteRange, joinAdjacent } from '../../layout/ranges';
import type { SamplePage } from '../evidence';

/** Sample pages, and what their columns have in common. */
export interface Survey {
  readonly geometry: Geometry;
  readonly pages: readonly SamplePage[];
  /** The commonest value of each column. */
  readonly usual: Uint8Array;
  /** The columns that change from page to page, beyond what flips and a few ruined pages explain. */
  readonly varying: readonly Range[];
  /** Short constant runs amid other content, which may be marker gaps. */
  readonly gaps: readonly Range[];
}

const LONGEST_GAP = 8;

/** `tolerance` is the share of pages in which a column may differ and still count as constant. */
export function surveyPages(geometry: Geometry, pages: readonly SamplePage[], tolerance = 0.2): Survey {
  const size = rawPageSize(geometry);
  const usual = new Uint8Array(size);
  const varies = new Uint8Array(size);
  const counts = new Uint16Array(256);
  for (let column = 0; column < size; column++) {
    let commonest = 0;
    for (const { bytes } of pages) if (++counts[bytes[column]] > counts[commonest]) commonest = bytes[column];
    let deviation = 0;
    for (const { bytes } of pages) {
      counts[bytes[column]] = 0;
      const changed = bytes[column] ^ commonest;
      if (changed !== 0) deviation += changed & (changed - 1) ? 1 : 0.5;
    }
    usual[column] = commonest;
    varies[column] = Number(deviation > Math.max(tolerance * pages.length, pages.length >= 12 ? 2 : 0));
  }
  const varying = columnsWhere(size, (column) => varies[column] === 1);
  return { geometry, pages, usual, varying, gaps: findGaps(usual, varies) };
}

export function columnsWhere(size: number, holds: (column: number) => boolean): Range[] {
  const columns: Range[] = [];
  for (let column = 0; column < size; column++) if (holds(column)) columns.push(byteRange(column, column + 1));
  return joinAdjacent(columns);
}

/** A gap is FF. Where a key was taken off it may hold anything, and only varying neighbours set it apart. */
function findGaps(usual: Uint8Array, varies: Uint8Array): Range[] {
  const isShort = ({ start, end }: Range) => start > 0 && end - start <= 8 * LONGEST_GAP;
  const erased = columnsWhere(usual.length, (column) => !varies[column] && usual[column] === 0xff);
  const constant = columnsWhere(usual.length, (column) => !varies[column]).filter(
    ({ start, end }) => !usual.subarray(start / 8, end / 8).includes(0xff) && end - start <= 16,
  );
  return [...erased, ...constant].filter(isShort).sort((a, b) => a.start - b.start);
}

/**
 * One page for each distinct content of some bytes. Pages that differ only by what could be flips count as
 * the same, unless that leaves too few.
 */
export function distinctPages({ pages }: Survey, { start, end }: Range): Uint8Array[] {
  const pick = (leastChanges: number, changeOf: (xor: number) => number) => {
    const picked: Uint8Array[] = [];
    const differs = (a: Uint8Array, b: Uint8Array) => {
      let changes = 0;
      for (let i = start >> 3; i < end >> 3 && changes < leastChanges; i++) {
        if (changeOf(a[i] ^ b[i]) !== 0) changes++;
      }
      return changes >= leastChanges;
    };
    for (const { bytes } of pages) if (picked.every((other) => differs(other, bytes))) picked.push(bytes);
    return picked;
  };
  const clearlyDistinct = pick(3, (xor) => xor & (xor - 1));
  return clearlyDistinct.length >= 8 ? clearlyDistinct : pick(1, (xor) => xor);
}
