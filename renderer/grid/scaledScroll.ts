/**
 * Chromium stops scrolling near 33 million pixels, and a dump has far more. So the element scrolls natively
 * through a window of rows, and the window slides through the dump in step with the scroll bar. Near both ends
 * it stands still, so that the first and last rows are reached exactly.
 */
export const ROW_HEIGHT = 16;
export const WINDOW_ROWS = 250_000;

const STILL_ZONE = 100_000;

export interface Extent {
  readonly rowCount: number;
  readonly viewportHeight: number;
}

export interface ScrollPosition {
  /** The dump's row at the top of the window. */
  readonly firstRow: number;
  readonly scrollTop: number;
}

function slide({ rowCount, viewportHeight }: Extent, offset: number, rowsScrolled: number): number {
  if (rowCount <= WINDOW_ROWS) return 0;
  const share = (offset - STILL_ZONE) / (rowsScrolled * ROW_HEIGHT - viewportHeight - 2 * STILL_ZONE);
  return Math.round((rowCount - WINDOW_ROWS) * Math.max(0, Math.min(1, share)));
}

/** Where the window belongs when the scroll bar is dragged to `scrollTop`. */
export function firstRowAt(extent: Extent, scrollTop: number): number {
  return slide(extent, scrollTop, WINDOW_ROWS);
}

/** The position that shows the dump from `offset` pixels down. */
export function positionAt(extent: Extent, offset: number): ScrollPosition {
  const reachable = Math.max(0, Math.min(offset, extent.rowCount * ROW_HEIGHT - extent.viewportHeight));
  const firstRow = slide(extent, reachable, extent.rowCount);
  return { firstRow, scrollTop: reachable - firstRow * ROW_HEIGHT };
}
