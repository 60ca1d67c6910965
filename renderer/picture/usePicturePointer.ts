import { type MouseEvent, type PointerEvent, useMemo, useRef, useState } from 'react';
import { rawPageSize } from '../../core/layout/layout';
import { byteRange } from '../../core/layout/ranges';
import { roleMap } from '../../core/layout/roles';
import { useBrush } from '../paint/brushStore';
import { brushStroke, commitStroke, finishStroke, showStroke, useStroke } from '../paint/stroke';
import { pageInSight, showBytes, showStrokeEnd } from '../state/cursor';
import { useLayout } from '../state/selection';
import { pointIn } from '../ui/canvas';
import { nearestEdge } from './columns';
import { offsetAt, PIXELS_TOP, RULER_HEIGHT, type Scene } from './draw';

const REACH = { snap: 6, edge: 3, drag: 3 };
const SECTOR = 512;

type Grip = 'pan' | 'edge' | 'paint';

interface Drag {
  readonly grip: Grip;
  readonly x: number;
  readonly y: number;
  /** The offset that the drag began at. */
  readonly from: number;
  readonly scene: Scene;
  moved: boolean;
}

interface Hover {
  readonly offset: number;
  readonly grip: Grip;
  /** The offset after snapping, at which a drag would begin. */
  readonly snapped: number;
}

/** `panTo` takes the first byte and the first page to show. */
export function usePicturePointer(
  scene: Scene,
  pageCount: number,
  panTo: (start: number, page: number) => void,
) {
  const layout = useLayout();
  const size = rawPageSize(layout.geometry);
  const drag = useRef<Drag>(undefined);
  const [hover, setHover] = useState<Hover>();
  const bytesPerPixel = scene.lens.span / scene.width;

  const painted = useMemo(
    () =>
      roleMap(layout)
        .segments.slice(1)
        .map(({ start }) => start / 8),
    [layout],
  );
  const edges = [0, layout.geometry.pageSize, size, ...painted, ...(scene.columns?.edges ?? [])];

  /** Snaps an offset to a painted or statistical edge, or else to whole sectors from `origin`, unless Alt is held. */
  function snap(offset: number, { altKey }: MouseEvent, origin = 0): number {
    const reach = altKey ? 0 : REACH.snap * bytesPerPixel;
    const sector = origin + Math.round((offset - origin) / SECTOR) * SECTOR;
    const snapped = nearestEdge(edges, offset, reach) ?? nearestEdge([sector], offset, reach);
    return Math.max(0, Math.min(size, snapped ?? Math.round(offset)));
  }

  function aim(event: PointerEvent): Hover {
    const { x, y } = pointIn(event);
    const offset = offsetAt(scene, x);
    if (y < RULER_HEIGHT || event.button === 1 || useBrush.getState().tool === 'inspect') {
      return { offset, grip: 'pan', snapped: offset };
    }
    const edge = nearestEdge(painted, offset, REACH.edge * bytesPerPixel);
    // A drag from an edge moves the edge if it starts above the pages, and paints a new range if it starts on them.
    return edge !== undefined && y < PIXELS_TOP
      ? { offset, grip: 'edge', snapped: edge }
      : { offset, grip: 'paint', snapped: snap(offset, event) };
  }

  function follow(current: Drag, event: PointerEvent) {
    const { x, y } = pointIn(event);
    const { grip, from, scene: began } = current;
    current.moved ||= Math.hypot(x - current.x, y - current.y) > REACH.drag;
    if (!current.moved) return;
    if (grip === 'pan') {
      panTo(
        began.lens.start - (x - current.x) * bytesPerPixel,
        began.firstPage - (y - current.y) / began.rowHeight,
      );
      return;
    }
    const to = snap(offsetAt(scene, x), event, from);
    setHover({ offset: to, grip, snapped: to });
    showStroke(
      grip === 'edge'
        ? { kind: 'edge', from: from * 8, to: to * 8 }
        : brushStroke(byteRange(Math.min(from, to), Math.max(from, to))),
    );
  }

  function cancelDrag() {
    drag.current = undefined;
    showStroke(undefined);
  }

  /** The columns between the two edges around an offset. */
  function runAround(offset: number) {
    return byteRange(
      Math.max(0, ...edges.filter((edge) => edge <= offset)),
      Math.min(size, ...edges.filter((edge) => edge > offset)),
    );
  }

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button > 1) return;
      const { grip, snapped } = aim(event);
      drag.current = { grip, ...pointIn(event), from: snapped, scene, moved: false };
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event: PointerEvent) {
      if (drag.current) follow(drag.current, event);
      else setHover(aim(event));
    },
    onPointerUp() {
      const ended = drag.current;
      drag.current = undefined;
      if (!ended) return;
      if (ended.moved) {
        const { stroke } = useStroke.getState();
        finishStroke();
        // The grid shows the stroke's end, where the user can check that it hit the right byte.
        if (stroke?.kind === 'paint') showStrokeEnd(stroke.range);
        return;
      }
      const row = Math.floor((ended.y - PIXELS_TOP) / scene.rowHeight);
      const offset = Math.min(size - 1, Math.floor(offsetAt(scene, ended.x)));
      showBytes(row < 0 ? pageInSight() : Math.min(pageCount - 1, scene.firstPage + row), offset, offset);
    },
    onDoubleClick(event: MouseEvent) {
      const run = runAround(offsetAt(scene, pointIn(event).x));
      commitStroke(brushStroke(run));
      showStrokeEnd(run);
    },
    onPointerCancel: cancelDrag,
    onPointerLeave: () => setHover(undefined),
  };

  return { handlers, hover, runAround, cancelDrag };
}
