import type { DataPosition } from '../../core/results/pages';

/** How pages fold into rows, and where a row's columns lie. Each page is a header row and then its bytes. */
export interface GridShape {
  readonly pageCount: number;
  readonly pageBytes: number;
  readonly bytesPerRow: number;
  readonly rowsPerPage: number;
  /** This and the other widths are in pixels. */
  readonly cellWidth: number;
  readonly charWidth: number;
}

export const GUTTER_WIDTH = 58;
export const TEXT_GAP = 8;

/** The width of a byte's hex cell and its character together. */
const BYTE_WIDTH = { least: 20.5, most: 29.5 };

export function gridShape(width: number, pageBytes: number, pageCount: number): GridShape {
  const room = width - GUTTER_WIDTH - TEXT_GAP;
  const bytesPerRow = [64, 32].find((bytes) => bytes * BYTE_WIDTH.least <= room) ?? 16;
  const byteWidth = Math.max(BYTE_WIDTH.least, Math.min(BYTE_WIDTH.most, room / bytesPerRow));
  const cellWidth = Math.round(byteWidth * 0.75);
  const rowsPerPage = 1 + Math.ceil(pageBytes / bytesPerRow);
  return { pageCount, pageBytes, bytesPerRow, rowsPerPage, cellWidth, charWidth: byteWidth - cellWidth };
}

export function rowOf({ rowsPerPage, bytesPerRow }: GridShape, { page, offset }: DataPosition): number {
  return page * rowsPerPage + 1 + Math.floor(offset / bytesPerRow);
}

/** A header row has the negative offset `-bytesPerRow`. */
export function startOfRow({ rowsPerPage, bytesPerRow }: GridShape, row: number): DataPosition {
  return { page: Math.floor(row / rowsPerPage), offset: ((row % rowsPerPage) - 1) * bytesPerRow };
}

/** The column under `x`, in the hex cells or in the text. Its fraction tells where in the cell. */
export function columnAt({ bytesPerRow, cellWidth, charWidth }: GridShape, x: number): number {
  const textLeft = GUTTER_WIDTH + bytesPerRow * cellWidth + TEXT_GAP;
  const column = x >= textLeft ? (x - textLeft) / charWidth : (x - GUTTER_WIDTH) / cellWidth;
  return Math.max(0, Math.min(bytesPerRow - 0.01, column));
}

/** Where a key takes the cursor, if it is one that moves it. */
export function moveCursor(shape: GridShape, from: DataPosition, key: string): DataPosition | undefined {
  const { pageBytes, pageCount, bytesPerRow, rowsPerPage } = shape;
  const { page, offset } = from;
  const column = offset % bytesPerRow;
  const lastRowStart = (rowsPerPage - 2) * bytesPerRow;
  const moves: Record<string, [page: number, offset: number] | undefined> = {
    ArrowLeft: offset > 0 ? [page, offset - 1] : [page - 1, pageBytes - 1],
    ArrowRight: offset + 1 < pageBytes ? [page, offset + 1] : [page + 1, 0],
    ArrowUp: offset >= bytesPerRow ? [page, offset - bytesPerRow] : [page - 1, lastRowStart + column],
    ArrowDown: offset < lastRowStart ? [page, offset + bytesPerRow] : [page + 1, column],
    PageUp: [page - 1, offset],
    PageDown: [page + 1, offset],
    Home: [page, offset - column],
    End: [page, offset - column + bytesPerRow - 1],
  };
  const to = moves[key];
  if (!to) return undefined;
  return to[0] < 0 || to[0] >= pageCount ? from : { page: to[0], offset: Math.min(to[1], pageBytes - 1) };
}
