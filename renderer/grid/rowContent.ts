import type { RoleMap, Segment } from '../../core/layout/roles';
import type { ColumnStats } from '../../core/results/pages';
import type { PageData } from './usePages';
import type { View } from './viewStore';

/** What one cell shows apart from its value. */
export interface Cell {
  readonly role: Segment['role'];
  readonly codeword?: number;
  /** A range starts here. */
  readonly edge: boolean;
  /** The byte is FF in nearly every written page, as gaps and padding are. */
  readonly idle: boolean;
  /** Where the byte lies in the raw page, or -1 for a constant. */
  readonly source: number;
}

const IDLE_SHARE = 0.9;

/** The cells of one page, which are the same for every page. */
export function pageCells(map: RoleMap, view: View, stats: ColumnStats | undefined): Cell[] {
  const sources = view === 'user' ? map.byteOfOutput : map.segmentOfByte.map((_, offset) => offset);
  return Array.from(sources, (source, offset): Cell => {
    if (source < 0) return { role: 'none', edge: false, idle: true, source };
    const index = map.segmentOfByte[source];
    const { role, codeword } = map.segments[index];
    const edge = offset === 0 ? role !== 'none' : index !== map.segmentOfByte[sources[offset - 1]];
    return { role, codeword, edge, idle: (stats?.ffShare[source] ?? 0) >= IDLE_SHARE, source };
  });
}

export interface RowContent {
  readonly cells: readonly Cell[];
  /** Empty until the page has been read, like the flips. */
  readonly values: readonly number[];
  readonly flips: readonly number[];
}

export function rowContent(
  cells: readonly Cell[],
  data: PageData | undefined,
  view: View,
  start: number,
  length: number,
): RowContent {
  const inRow = cells.slice(start, start + length);
  return {
    cells: inRow,
    values: [...(data?.[view]?.subarray(start, start + length) ?? [])],
    flips: data ? inRow.map(({ source }) => data.flips[source] ?? 0) : [],
  };
}

const sameCell = (a: Cell, b: Cell) =>
  a === b || (a.role === b.role && a.codeword === b.codeword && a.edge === b.edge && a.idle === b.idle);

export function sameContent(a: RowContent, b: RowContent): boolean {
  return (
    a.cells.length === b.cells.length &&
    a.cells.every(
      (cell, i) => sameCell(cell, b.cells[i]) && a.values[i] === b.values[i] && a.flips[i] === b.flips[i],
    )
  );
}
