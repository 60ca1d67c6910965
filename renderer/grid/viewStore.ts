/** Which bytes the grid shows, and the window's cursor as the grid counts it. */
import { create } from 'zustand';
import type { Range } from '../../core/layout/model';
import { byteRange } from '../../core/layout/ranges';
import type { DataPosition } from '../../core/results/pages';
import {
  cursorIn,
  goToPage,
  moveCursorTo,
  pageInSight,
  useCursor,
  type Cursor,
  type Reveal,
  type Space,
} from '../state/cursor';
import { useDumpStore } from '../state/dump';
import { selectPartitionAt } from '../state/places';
import { currentLayout, useLayout } from '../state/selection';

export type View = 'raw' | 'corrected' | 'user';

export const useView = create<{ view: View }>(() => ({ view: 'corrected' }));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) useView.setState(useView.getInitialState());
});

export const spaceOf = (view = useView.getState().view): Space => (view === 'user' ? 'user' : 'raw');

export function setView(view: View) {
  const refolds = spaceOf(view) !== spaceOf();
  useView.setState({ view });
  if (!refolds) return;
  const cursor = gridCursor();
  if (pageInSight() !== cursor.page || cursor.offset === 0) goToPage(pageInSight());
  else select(cursor, cursor.offset, 'centre');
}

export const gridCursor = () => cursorIn(spaceOf(), currentLayout());

export function useGridCursor(): Cursor {
  const { view } = useView();
  const cursor = useCursor((state) => state.cursor);
  return cursorIn(spaceOf(view), useLayout(), cursor);
}

/** Moves the cursor to one of the grid's cells. */
export function select({ page, offset }: DataPosition, anchor = offset, how?: Reveal) {
  selectPartitionAt(page);
  moveCursorTo({ page, offset, anchor, space: spaceOf() }, how);
}

export function selectedRange({ offset, anchor } = gridCursor()): Range {
  return byteRange(Math.min(anchor, offset), Math.max(anchor, offset) + 1);
}
