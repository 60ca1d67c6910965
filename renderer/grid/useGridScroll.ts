import { useEffect, useEffectEvent, useLayoutEffect } from 'react';
import { type Reveal, useCursor } from '../state/cursor';
import { useDumpStore } from '../state/dump';
import { setPagesInView } from '../state/selection';
import { ROW_HEIGHT } from './scaledScroll';
import { type GridShape, rowOf, startOfRow } from './shape';
import { useRowWindow } from './useRowWindow';
import { gridCursor } from './viewStore';

/** At rest, a page of up to this many bytes is drawn whole, so that screen readers can reach all of it. */
const LARGEST_PAGE_DRAWN_WHOLE = 4608;

/** Where the grid stands, and the last request to show the cursor that it has met. Both outlast a change of stage. */
const place: { pagesScrolled: number; revealed?: object } = { pagesScrolled: 0 };

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) place.pagesScrolled = 0;
});

/** Scrolls the grid to the cursor on request, keeps its place when rows refold, and says what to draw. Give it its `scroller` once that is measured. */
export function useGridScroll(scroller: HTMLElement | null, shape: GridShape) {
  const { rowsPerPage, pageCount } = shape;
  const rows = useRowWindow(scroller, pageCount * rowsPerPage);
  const reveal = useCursor((state) => state.reveal);
  const pageOf = (row: number) => startOfRow(shape, row).page;
  const [topPage, bottomPage] = [pageOf(rows.topRow), pageOf(rows.bottomRow)];

  const keepPlace = useEffectEvent(() => rows.scrollTo(place.pagesScrolled * rowsPerPage * ROW_HEIGHT));
  useLayoutEffect(() => keepPlace(), [rowsPerPage, pageCount, scroller]);

  const showCursor = useEffectEvent((how: Reveal) => {
    const top = rowOf(shape, gridCursor()) * ROW_HEIGHT;
    const room = (scroller?.clientHeight ?? 0) - ROW_HEIGHT;
    const nearest = Math.max(top - room, Math.min(top - ROW_HEIGHT, rows.offset()));
    const inSight = nearest === rows.offset();
    rows.scrollTo({ top: top - ROW_HEIGHT, nearest, centre: inSight ? nearest : top - room / 2 }[how]);
  });
  useLayoutEffect(() => {
    if (!scroller || reveal === place.revealed) return;
    place.revealed = reveal;
    if (reveal) showCursor(reveal.how);
  }, [reveal, scroller]);

  useLayoutEffect(() => {
    if (scroller) place.pagesScrolled = rows.lastOffset() / ROW_HEIGHT / rowsPerPage;
  });
  useEffect(() => {
    if (scroller) setPagesInView({ firstPage: topPage, pageCount: bottomPage - topPage + 1 });
  }, [scroller, topPage, bottomPage]);

  const whole = !rows.isScrolling && shape.pageBytes <= LARGEST_PAGE_DRAWN_WHOLE;
  const from = whole ? Math.min(rows.from, topPage * rowsPerPage) : rows.from;
  const to = whole ? Math.max(rows.to, (topPage + 1) * rowsPerPage - 1) : rows.to;
  const drawnRows = pageCount === 0 ? [] : Array.from({ length: to - from + 1 }, (_, i) => from + i);
  return { rows, drawnRows, topPage };
}
