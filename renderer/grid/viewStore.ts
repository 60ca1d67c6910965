/** Where the user is looking. The grid, the picture and the chip map share it. */
import { create } from 'zustand';
import type { Layout, Range } from '../../core/layout/model';
import { byteRange } from '../../core/layout/ranges';
import { roleMap } from '../../core/layout/roles';
import type { DataPosition } from '../../core/results/pages';
import { useDumpStore } from '../state/dump';
import { currentLayout, useSelection } from '../state/selection';

export type View = 'raw' | 'corrected' | 'user';

/** How the grid brings the cursor into sight. */
export type Reveal = 'top' | 'centre' | 'nearest';

interface ViewState {
  readonly view: View;
  /** Its offset counts in the user data while that is the view, and in the raw page otherwise. */
  readonly cursor: DataPosition;
  /** The other end of the selection, in the cursor's page. */
  readonly anchor: number;
  /** A new object for each request. */
  readonly reveal?: { readonly how: Reveal };
  readonly hover?: DataPosition;
  readonly hexOffsets: boolean;
}

export const useView = create<ViewState>(() => ({
  view: 'corrected',
  cursor: { page: 0, offset: 0 },
  anchor: 0,
  hexOffsets: false,
}));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) useView.setState(useView.getInitialState(), true);
});

export const FIELD_IDS = { grid: 'hex-grid', search: 'hex-grid-search', goTo: 'hex-grid-go-to' } as const;

function focusField(id: string) {
  const field = document.getElementById(id);
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
}

export const focusGrid = () => focusField(FIELD_IDS.grid);
export const openSearch = () => focusField(FIELD_IDS.search);
export const openGoTo = () => focusField(FIELD_IDS.goTo);

export function select(cursor: DataPosition, anchor = cursor.offset, how?: Reveal) {
  useView.setState({ cursor, anchor, ...(how && { reveal: { how }, hover: undefined }) });
}

export function selectedRange({ cursor, anchor } = useView.getState()): Range {
  return byteRange(Math.min(anchor, cursor.offset), Math.max(anchor, cursor.offset) + 1);
}

/** The same byte in the other kind of view. One that is not exported gives way to the next that is. */
export function convertOffset(layout: Layout, offset: number, from: View, to: View): number {
  if ((from === 'user') === (to === 'user')) return offset;
  const { outputOfByte, byteOfOutput } = roleMap(layout);
  const table = to === 'user' ? outputOfByte : byteOfOutput;
  return table.subarray(offset).find((entry) => entry >= 0) ?? table.findLast((entry) => entry >= 0) ?? 0;
}

export function setView(view: View) {
  const { cursor, view: before } = useView.getState();
  useView.setState({ view });
  if ((view === 'user') === (before === 'user')) return;
  const page = pageInSight();
  const offset = page === cursor.page ? convertOffset(currentLayout(), cursor.offset, before, view) : 0;
  select({ page, offset }, offset, offset === 0 ? 'top' : 'centre');
}

/** The cursor's page, unless the user has scrolled away from it. */
export function pageInSight(
  page = useView.getState().cursor.page,
  { firstPage, pageCount } = useSelection.getState().pagesInView,
): number {
  return page >= firstPage && page < firstPage + pageCount ? page : firstPage;
}

export function goToPage(page: number) {
  select({ page, offset: 0 }, 0, 'top');
}

/** Selects bytes `first` to `last` of a page, counted as in the view `countedIn`. */
export function showBytes(page: number, first: number, last: number, countedIn: View = 'raw') {
  const convert = (offset: number) =>
    convertOffset(currentLayout(), offset, countedIn, useView.getState().view);
  select({ page, offset: convert(first) }, convert(last), 'centre');
}

/** Selects a range with the cursor at its end. */
export function showStrokeEnd({ start, end }: Range) {
  if (end > start) showBytes(pageInSight(), (end - 1) >> 3, start >> 3);
}

export function showRange({ start, end }: Range) {
  showBytes(pageInSight(), start >> 3, (end - 1) >> 3);
}
