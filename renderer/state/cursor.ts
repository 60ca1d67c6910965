/**
 * Where in the dump the user is: one cursor and selection for the whole window. The hex grid, the picture, the chip
 * map and every list read and move it, and none of them owns it.
 */
import { create } from 'zustand';
import type { Layout, Range } from '../../core/layout/model';
import { roleMap } from '../../core/layout/roles';
import type { DataPosition } from '../../core/results/pages';
import { useDumpStore } from './dump';
import { setPagesInView, useSelection } from './selection';

/** What an offset counts: the bytes of the raw page, or those of the page's user data as it is exported. */
export type Space = 'raw' | 'user';

export interface Place extends DataPosition {
  readonly space: Space;
}

export interface Cursor extends Place {
  /** The offset of the selection's other end, in the same page. Both ends are included. */
  readonly anchor: number;
}

/** Where a view that scrolls should bring the cursor. */
export type Reveal = 'top' | 'centre' | 'nearest';

interface CursorState {
  readonly cursor: Cursor;
  /** A new object for each request, so that asking twice scrolls twice. */
  readonly reveal?: { readonly how: Reveal };
  /** The byte under the pointer. */
  readonly hover?: Place;
  /** Whether rulers and row addresses are in hex. */
  readonly hexOffsets: boolean;
}

export const useCursor = create<CursorState>(() => ({
  cursor: { page: 0, offset: 0, anchor: 0, space: 'raw' },
  hexOffsets: false,
}));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) useCursor.setState(useCursor.getInitialState(), true);
});

export function moveCursorTo(cursor: Cursor, how?: Reveal) {
  useCursor.setState({ cursor, ...(how && { reveal: { how }, hover: undefined }) });
  // The grid scrolls a frame later. Until then, a quick next key would take the user to have scrolled away.
  if (how && pageInSight() !== cursor.page) setPagesInView({ firstPage: cursor.page, pageCount: 1 });
}

/** The offset of a place's byte in `space`. A byte that the other space lacks gives way to the next that it has. */
export function offsetIn(space: Space, layout: Layout, place: Omit<Place, 'page'>): number {
  if (place.space === space) return place.offset;
  const { outputOfByte, byteOfOutput } = roleMap(layout);
  const table = space === 'user' ? outputOfByte : byteOfOutput;
  const exists = (entry: number) => entry >= 0;
  return table.subarray(place.offset).find(exists) ?? table.findLast(exists) ?? 0;
}

/** The same selection, counted in `space`. */
export function cursorIn(space: Space, layout: Layout, cursor = useCursor.getState().cursor): Cursor {
  const anchor = offsetIn(space, layout, { ...cursor, offset: cursor.anchor });
  return { page: cursor.page, offset: offsetIn(space, layout, cursor), anchor, space };
}

/** The cursor's page, unless the user has scrolled away from it. */
export function pageInSight(
  page = useCursor.getState().cursor.page,
  { firstPage, pageCount } = useSelection.getState().pagesInView,
): number {
  return page >= firstPage && page < firstPage + pageCount ? page : firstPage;
}

export function goToPage(page: number) {
  moveCursorTo({ page, offset: 0, anchor: 0, space: 'raw' }, 'top');
}

/** Selects a page's bytes from `first`, which gets the cursor, to `last`. */
export function showBytes(page: number, first: number, last: number, space: Space = 'raw') {
  moveCursorTo({ page, offset: first, anchor: last, space }, 'centre');
}

/** Selects a range of bits in the page in sight. */
export function showRange({ start, end }: Range) {
  showBytes(pageInSight(), start >> 3, (end - 1) >> 3);
}

/** As `showRange`, with the cursor at the range's end. */
export function showStrokeEnd({ start, end }: Range) {
  if (end > start) showBytes(pageInSight(), (end - 1) >> 3, start >> 3);
}
