import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useRef, useState } from 'react';
import { firstRowAt, positionAt, ROW_HEIGHT, type ScrollPosition, WINDOW_ROWS } from './scaledScroll';

/** A wheel or a key moves less than this at once; the scroll bar's thumb moves more. */
const JUMP_PIXELS = 3000;

/** Virtualises any number of rows. Offsets count pixels from the very first row. */
export function useRowWindow(scroller: HTMLElement | null, rowCount: number) {
  const [firstRow, setFirstRow] = useState(0);
  const position = useRef<ScrollPosition>({ firstRow: 0, scrollTop: 0 });

  const offset = useCallback(
    () => position.current.firstRow * ROW_HEIGHT + (scroller?.scrollTop ?? 0),
    [scroller],
  );

  const scrollTo = useCallback(
    (target: number) => {
      if (!scroller) return;
      position.current = positionAt({ rowCount, viewportHeight: scroller.clientHeight }, target);
      const before = scroller.scrollTop;
      scroller.scrollTo({ top: position.current.scrollTop });
      // Otherwise the scroll event shows the new window, in the same frame as the new scroll position.
      if (scroller.scrollTop === before) setFirstRow(position.current.firstRow);
    },
    [scroller, rowCount],
  );

  useEffect(() => {
    if (!scroller) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    let drifted = false;
    const follow = () => {
      const { scrollTop, clientHeight } = scroller;
      const moved = Math.abs(scrollTop - position.current.scrollTop);
      const jumped = moved > JUMP_PIXELS;
      drifted = !jumped && moved >= 1;
      const extent = { rowCount, viewportHeight: clientHeight };
      position.current = {
        scrollTop,
        firstRow: jumped ? firstRowAt(extent, scrollTop) : position.current.firstRow,
      };
      setFirstRow(position.current.firstRow);
    };
    const realignThumb = () => drifted && rowCount > WINDOW_ROWS && scrollTo(offset());
    scroller.addEventListener('scroll', follow, options);
    scroller.addEventListener('scrollend', realignThumb, options);
    return () => listening.abort();
  }, [scroller, rowCount, scrollTo, offset]);

  // eslint-disable-next-line react-hooks/incompatible-library -- only plain numbers leave this hook
  const virtualizer = useVirtualizer({
    count: Math.min(rowCount, WINDOW_ROWS),
    getScrollElement: () => scroller,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const items = virtualizer.getVirtualItems();
  const inDump = (index = 0) => Math.max(0, Math.min(rowCount - 1, firstRow + index));

  return {
    firstRow,
    height: virtualizer.getTotalSize(),
    /** The first and last rows worth drawing. */
    from: inDump(items.at(0)?.index),
    to: inDump(items.at(-1)?.index),
    topRow: inDump(virtualizer.range?.startIndex),
    bottomRow: inDump(virtualizer.range?.endIndex),
    isScrolling: virtualizer.isScrolling,
    offset,
    /** The offset at the last scroll event. Unlike `offset`, reading it makes the browser lay nothing out. */
    lastOffset: () => position.current.firstRow * ROW_HEIGHT + position.current.scrollTop,
    scrollTo,
  };
}

export type RowWindow = ReturnType<typeof useRowWindow>;
