import { verdictKind } from '../../core/ecc/verdict';
import type { Layout } from '../../core/layout/model';
import { roleMap, type Segment } from '../../core/layout/roles';
import type { Columns } from '../picture/columns';
import type { PageData } from './usePages';
import type { View } from './viewStore';

/** What one cell shows apart from its value. */
export interface Cell {
  readonly role: Segment['role'];
  readonly codeword?: number;
  /** A range starts here. */
  readonly edge: boolean;
  /** `idle` is FF in nearly every written page, as gaps and padding are, and `noise` looks like parity. */
  readonly column?: 'idle' | 'noise';
  readonly marker?: boolean;
  readonly startsOob?: boolean;
  /** Where the byte lies in the raw page, or -1 for a constant. */
  readonly source: number;
}

/** As they are drawn, from the left. */
export const BITS = [7, 6, 5, 4, 3, 2, 1, 0];

const IDLE_SHARE = 0.9;

function columnKind(columns: Columns | undefined, offset: number): Cell['column'] {
  if (columns?.noisy[offset]) return 'noise';
  return columns && columns.ffShare[offset] >= IDLE_SHARE ? 'idle' : undefined;
}

export function isMarker({ marker }: Layout, offset: number): boolean {
  return marker !== undefined && offset >= marker.offset && offset < marker.offset + marker.width;
}

/** The cells of one page, which are the same for every page. */
export function pageCells(layout: Layout, view: View, columns: Columns | undefined): Cell[] {
  const map = roleMap(layout);
  const sources = view === 'user' ? map.byteOfOutput : map.segmentOfByte.map((_, offset) => offset);
  return Array.from(sources, (source, offset): Cell => {
    if (source < 0) return { role: 'none', edge: false, column: 'idle', source };
    const index = map.segmentOfByte[source];
    const { role, codeword } = map.segments[index];
    const edge = offset === 0 ? role !== 'none' : index !== map.segmentOfByte[sources[offset - 1]];
    const startsOob = view !== 'user' && source === layout.geometry.pageSize;
    return {
      role,
      codeword,
      edge,
      column: columnKind(columns, source),
      marker: isMarker(layout, source),
      startsOob,
      source,
    };
  });
}

export interface RowContent {
  readonly cells: readonly Cell[];
  /** Empty until the page has been read, like the flips. */
  readonly values: readonly number[];
  readonly flips: readonly number[];
  /** The row holds bytes of an uncorrectable codeword. */
  readonly failed: boolean;
}

export function rowContent(
  cells: readonly Cell[],
  data: PageData | undefined,
  view: View,
  start: number,
  length: number,
): RowContent {
  const inRow = cells.slice(start, start + length);
  const verdicts = data?.verdicts;
  return {
    cells: inRow,
    failed: inRow.some(
      ({ codeword }) =>
        verdicts && codeword !== undefined && verdictKind(verdicts[codeword]) === 'uncorrectable',
    ),
    values: [...(data?.[view]?.subarray(start, start + length) ?? [])],
    flips: data ? inRow.map(({ source }) => data.flips[source] ?? 0) : [],
  };
}

const LOOKS = ['role', 'codeword', 'edge', 'column', 'marker', 'startsOob'] as const;
const sameCell = (a: Cell, b: Cell) => a === b || LOOKS.every((key) => a[key] === b[key]);

export function sameContent(a: RowContent, b: RowContent): boolean {
  return (
    a.failed === b.failed &&
    a.cells.length === b.cells.length &&
    a.cells.every(
      (cell, i) => sameCell(cell, b.cells[i]) && a.values[i] === b.values[i] && a.flips[i] === b.flips[i],
    )
  );
}
