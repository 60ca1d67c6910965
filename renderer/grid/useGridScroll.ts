import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { type Reveal, useCursor } from '../state/cursor';
import { setPagesInView } from '../state/selection';
import { ROW_HEIGHT } from './scaledScroll';
import { type GridShape, rowOf, startOfRow } from './shape';
import { useRowWindow } from './useRowWindow';
import { gridCursor } from './viewStore';

/** At rest, a page of up to this many bytes is drawn whole, so that screen readers can reach all of it. */
const LARGEST_PAGE_DRAWN_WHOLE = 4608;

/** Scrolls the grid to the cursor on request, keeps its place when rows refold, and says what to draw. */
export function useGridScroll(scroller: HTMLElement | null, shape: GridShape) {
  const { rowsPerPage, pageCount } = shape;
  const rows = useRowWindow(scroller, pageCount * rowsPerPage);
  const reveal = useCursor((state) => state.reveal);
  const pageOf = (row: number) => startOfRow(shape, row).page;
  const [topPage, bottomPage] = [pageOf(rows.topRow), pageOf(rows.bottomRow)];

  const pagesScrolled = useRef(0);
  const keepPlace = useEffectEvent(() => rows.scrollTo(pagesScrolled.current * rowsPerPage * ROW_HEIGHT));
  useLayoutEffect(() => keepPlace(), [rowsPerPage, pageCount, scroller]);

  const showCursor = useEffectEvent((how: Reveal) => {
    const top = rowOf(shape, gridCursor()) * ROW_HEIGHT;
    const room = (scroller?.clientHeight ?? 0) - ROW_HEIGHT;
    const nearest = Math.max(top - room, Math.min(top - ROW_HEIGHT, rows.offset()));
    const inSight = nearest === rows.offset();
    rows.scrollTo({ top: top - ROW_HEIGHT, nearest, centre: inSight ? nearest : top - room / 2 }[how]);
  });
  useLayoutEffect(() => reveal && showCursor(reveal.how), [reveal]);

  useLayoutEffect(() => {
    pagesScrolled.current = rows.lastOffset() / ROW_HEIGHT / rowsPerPage;
  });
  useEffect(
    () => setPagesInView({ firstPage: topPage, pageCount: bottomPage - topPage + 1 }),
    [topPage, bottomPage],
  );

  const whole = !rows.isScrolling && shape.pageBytes <= LARGEST_PAGE_DRAWN_WHOLE;
  const from = whole ? Math.min(rows.from, topPage * rowsPerPage) : rows.from;
  const to = whole ? Math.max(rows.to, (topPage + 1) * rowsPerPage - 1) : rows.to;
  const drawnRows = pageCount === 0 ? [] : Array.from({ length: to - from + 1 }, (_, i) => from + i);
  return { rows, drawnRows, topPage };
}
