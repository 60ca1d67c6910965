import { type PointerEvent, useEffect, useEffectEvent, useRef, useState } from 'react';
import { roleMap } from '../../core/layout/roles';
import { toolInHand, useBrush } from '../paint/brushStore';
import { brushStroke, finishStroke, showStroke } from '../paint/stroke';
import { useCursor } from '../state/cursor';
import { shownConfig, useDocument } from '../state/document';
import { layoutAt, selectPartitionAt } from '../state/places';
import { ROW_HEIGHT } from './scaledScroll';
import { columnAt, type GridShape, GUTTER_WIDTH, startOfRow } from './shape';
import type { RowWindow } from './useRowWindow';
import { gridCursor, select, selectedRange, spaceOf } from './viewStore';

const EDGE_REACH = 2;
const DRAG_THRESHOLD = 3;
const AUTOSCROLL = { pixelsPerPixel: 0.4, most: 40 };

interface Point {
  readonly clientX: number;
  readonly clientY: number;
}

interface Drag {
  readonly page: number;
  readonly origin: Point;
  /** The byte that the selection grows from, or the edge that is held. */
  readonly from: number;
  readonly isEdge: boolean;
  /** The drag counts as a stroke of the brush, and not as a click that only places the cursor. */
  paints: boolean;
  point: Point;
}

/** Hover, painting and edge-dragging. It goes by coordinates, since rows come and go during a drag. */
export function useGridPointer(scroller: HTMLElement | null, shape: GridShape, rows: RowWindow) {
  const drag = useRef<Drag>(undefined);
  const pointer = useRef<Point>(undefined);
  const [dragging, setDragging] = useState(false);
  const [overEdge, setOverEdge] = useState(false);
  const canPaint = () => spaceOf() === 'raw';

  function locate({ clientX, clientY }: Point) {
    const box = scroller?.getBoundingClientRect() ?? new DOMRect();
    const x = clientX - box.left + (scroller?.scrollLeft ?? 0);
    const y = Math.max(0, Math.min(box.height - 1, clientY - box.top));
    const { page, offset: rowStart } = startOfRow(shape, Math.floor((rows.offset() + y) / ROW_HEIGHT));
    const position = rowStart + columnAt(shape, x);
    const onByte =
      x >= GUTTER_WIDTH - 2 * EDGE_REACH &&
      position >= 0 &&
      position < shape.pageBytes &&
      page < shape.pageCount;

    const border = Math.round(position);
    const nearBorder = Math.abs(x - GUTTER_WIDTH - (border - rowStart) * shape.cellWidth) < EDGE_REACH;
    const isEdge =
      nearBorder &&
      canPaint() &&
      toolInHand() !== 'inspect' &&
      roleMap(layoutAt(shownConfig(useDocument.getState()), page)).segments.some(
        ({ start }) => start > 0 && start === border * 8,
      );
    return { page, position, onByte, edge: isEdge ? border : undefined };
  }

  function follow(current: Drag) {
    const { page, position } = locate(current.point);
    const inPage = page === current.page ? position : page < current.page ? 0 : shape.pageBytes;
    const clamp = (offset: number, most: number) => Math.max(0, Math.min(most, offset));
    if (current.isEdge) {
      showStroke({
        kind: 'edge',
        from: current.from * 8,
        to: clamp(Math.round(inPage), shape.pageBytes) * 8,
      });
      return;
    }
    const offset = clamp(Math.floor(inPage), shape.pageBytes - 1);
    const cursor = gridCursor();
    if (cursor.page !== current.page || cursor.offset !== offset || cursor.anchor !== current.from) {
      select({ page: current.page, offset }, current.from);
    }
    if (current.paints && canPaint()) showStroke(brushStroke(selectedRange()));
  }

  function hoverAt(point: Point | undefined) {
    pointer.current = point;
    const place = point && locate(point);
    setOverEdge(place?.onByte === true && place.edge !== undefined);
    useCursor.setState({
      hover: place?.onByte
        ? { page: place.page, offset: Math.floor(place.position), space: spaceOf() }
        : undefined,
    });
  }

  function endDrag(keep: boolean) {
    if (!drag.current) return;
    drag.current = undefined;
    setDragging(false);
    if (keep) finishStroke();
    else showStroke(undefined);
  }

  const autoscroll = useEffectEvent(() => {
    if (!drag.current || !scroller) return;
    const { top, bottom } = scroller.getBoundingClientRect();
    const { clientY } = drag.current.point;
    const beyond = clientY < top ? clientY - top : Math.max(0, clientY - bottom);
    const step = Math.min(AUTOSCROLL.most, Math.ceil(Math.abs(beyond) * AUTOSCROLL.pixelsPerPixel));
    if (step > 0) scroller.scrollBy(0, Math.sign(beyond) * step);
    follow(drag.current);
  });

  useEffect(() => {
    if (!dragging) return;
    const timer = setInterval(autoscroll, 16);
    return () => clearInterval(timer);
  }, [dragging]);

  const handlers = {
    onPointerDown(event: PointerEvent<HTMLElement>) {
      const { page, position, onByte, edge } = locate(event);
      if (event.button !== 0 || !onByte || event.target === event.currentTarget) return;
      selectPartitionAt(page);
      const cursor = gridCursor();
      const extending = event.shiftKey && cursor.page === page;
      const isEdge = edge !== undefined && !extending;
      const point = { clientX: event.clientX, clientY: event.clientY };
      const from = isEdge ? edge : extending ? cursor.anchor : Math.floor(position);
      drag.current = {
        page,
        origin: point,
        point,
        from,
        isEdge,
        paints: extending || useBrush.getState().picked,
      };
      event.currentTarget.setPointerCapture(event.pointerId);
      setDragging(true);
      follow(drag.current);
    },

    onPointerMove(event: PointerEvent) {
      const { clientX, clientY } = event;
      if (drag.current) {
        const { origin } = drag.current;
        drag.current.point = { clientX, clientY };
        drag.current.paints ||=
          Math.hypot(clientX - origin.clientX, clientY - origin.clientY) > DRAG_THRESHOLD;
        follow(drag.current);
        return;
      }
      hoverAt({ clientX, clientY });
    },

    onPointerUp() {
      if (drag.current) follow(drag.current);
      endDrag(true);
      hoverAt(undefined);
    },
    onPointerCancel: () => endDrag(false),
    onPointerLeave: () => hoverAt(undefined),
    onScroll: () => useCursor.getState().hover && hoverAt(pointer.current),
  };

  return { handlers, overEdge, cancelDrag: () => endDrag(false) };
}
