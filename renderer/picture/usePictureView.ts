import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import { rawPageSize } from '../../core/layout/layout';
import { offsetIn, useCursor } from '../state/cursor';
import { useDump } from '../state/dump';
import { useLayout, useSelection } from '../state/selection';
import type { Size } from '../ui/useElementSize';
import { offsetAt, PIXELS_TOP } from './draw';
import { clampLens, type Lens, zoomLens } from './lens';

const TALLEST_ROW = 8;
const MOST_BYTES_SHOWN = 8 * 1024 * 1024;
const WHEEL_PIXELS_TO_DOUBLE = 150;

/** The picture's zoom and pan. It follows the cursor and the grid when they leave the part that it shows. */
export function usePictureView(frame: HTMLElement | null, { width, height }: Size) {
  const layout = useLayout();
  const size = rawPageSize(layout.geometry);
  const pageCount = Math.floor(useDump().size / size);
  const [wanted, setLens] = useState<Lens>({ start: 0, span: Infinity });
  const [wantedPage, setWantedPage] = useState(0);
  const lens = useMemo(() => clampLens(wanted, size), [wanted, size]);

  const room = Math.max(0, height - PIXELS_TOP);
  const mostRows = Math.max(1, Math.min(pageCount, Math.floor(MOST_BYTES_SHOWN / size)));
  const rowHeight = Math.min(
    TALLEST_ROW,
    Math.max(width / lens.span >= 2 ? 2 : 1, Math.ceil(room / mostRows)),
  );
  const rowCount = Math.min(pageCount, mostRows, Math.ceil(room / rowHeight));
  const firstPage = Math.max(0, Math.min(pageCount - rowCount, Math.round(wantedPage)));
  const cursorOffset = () => offsetIn('raw', layout, useCursor.getState().cursor);
  const isShown = (offset: number) => offset >= lens.start && offset < lens.start + lens.span;

  /** A view of the whole page has an infinite span, so that it still shows it all after the page size changes. */
  const show = (next: Lens) => setLens(next.span >= size ? { start: 0, span: Infinity } : next);

  function panTo(start: number, page: number) {
    show({ start, span: lens.span });
    setWantedPage(page);
  }

  function zoom(
    factor: number,
    around = isShown(cursorOffset()) ? cursorOffset() + 0.5 : lens.start + lens.span / 2,
  ) {
    show(zoomLens(lens, factor, around, size));
  }

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const { deltaX, deltaY, shiftKey, offsetX } = event;
    const [across, down] = shiftKey ? [deltaX + deltaY, 0] : [deltaX, deltaY];
    if (event.ctrlKey || event.metaKey || turnsAbovePages(event)) {
      zoom(2 ** (-deltaY / WHEEL_PIXELS_TO_DOUBLE), offsetAt({ lens, width }, offsetX));
    } else panTo(offsetAt({ lens, width }, across), firstPage + down / 2 / rowHeight);
  });
  useEffect(() => {
    frame?.addEventListener('wheel', onWheel, { passive: false });
    return () => frame?.removeEventListener('wheel', onWheel);
  }, [frame]);

  const followPage = useEffectEvent((page: number) => {
    if (page < firstPage || page >= firstPage + rowCount) setWantedPage(page - rowCount / 4);
  });
  const followCursor = useEffectEvent(() => {
    if (!isShown(cursorOffset())) show({ start: cursorOffset() - lens.span / 2, span: lens.span });
  });
  useEffect(() => useSelection.subscribe(({ pagesInView }) => followPage(pagesInView.firstPage)), []);
  useEffect(
    () => useCursor.subscribe(({ cursor }, before) => cursor !== before.cursor && followCursor()),
    [],
  );

  const showSpan = (start: number, end: number) => show({ start, span: end - start });
  return { lens, firstPage, rowCount, rowHeight, pageCount, panTo, zoom, showSpan };
}

/** Above the pages there is nothing to scroll, so the bare wheel zooms there. */
function turnsAbovePages({ offsetY, deltaX, shiftKey }: WheelEvent): boolean {
  return offsetY < PIXELS_TOP && deltaX === 0 && !shiftKey;
}
