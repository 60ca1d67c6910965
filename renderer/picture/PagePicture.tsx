import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { type KeyboardEvent, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import type { Range } from '../../core/layout/model';
import { useActiveCodeword } from '../paint/brushStore';
import { formatLength, formatRange } from '../paint/rangeText';
import { describeStroke, useDrawnLayout, useStroke } from '../paint/stroke';
import { offsetIn, pageInSight, showBytes, useCursor } from '../state/cursor';
import { useDump } from '../state/dump';
import { useTheme } from '../state/preferences';
import { useSelection } from '../state/selection';
import { useRequest } from '../state/useRequest';
import { useStable } from '../state/useStable';
import { Button, IconButton } from '../ui';
import { freshContext } from '../ui/canvas';
import { formatPercent } from '../ui/format';
import { useElementSize } from '../ui/useElementSize';
import type { Columns } from './columns';
import { useColumns } from './ColumnsProvider';
import { drawPicture, PIXELS_TOP, type Scene, xOf } from './draw';
import './picture.css';
import { BITS_FROM, pixelsOf } from './pixels';
import { usePicturePointer } from './usePicturePointer';
import { usePictureView } from './usePictureView';

export function PagePicture() {
  const columns = useColumns();
  const [frame, setFrame] = useState<HTMLElement | null>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useElementSize(frame);
  const layout = useDrawnLayout();
  const activeCodeword = useActiveCodeword();
  const theme = useTheme();
  const hexOffsets = useCursor((state) => state.hexOffsets);
  const { lens, firstPage, rowCount, rowHeight, pageCount, panTo, zoom, showSpan } = usePictureView(frame, {
    width,
    height,
  });

  const { id: dump } = useDump();
  const { pageSize, oobSize } = layout.geometry;
  const size = pageSize + oobSize;
  const params = useStable({ dump, geometry: layout.geometry, range: { firstPage, pageCount: rowCount } });
  const pages = useRequest('readRaw', rowCount > 0 ? params : undefined).latest;
  const pixels = useMemo(
    () => pages && pixelsOf(pages, size, lens, width),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- pixelsOf reads its colour from the theme
    [pages, size, lens, width, theme],
  );

  const scene = useMemo(
    () => ({
      width,
      height,
      lens,
      layout,
      activeCodeword,
      columns,
      pixels,
      firstPage,
      rowHeight,
      hexOffsets,
    }),
    [width, height, lens, layout, activeCodeword, columns, pixels, firstPage, rowHeight, hexOffsets],
  );
  // Drawn after the frame that answers an edit, which it would otherwise hold up.
  const drawn = useDeferredValue(scene);
  useEffect(() => {
    const context = freshContext(canvas.current, drawn);
    if (context) drawPicture(context, drawn);
  }, [drawn, theme]);

  const { handlers, hover, runAround, cancelDrag } = usePicturePointer(scene, pageCount, panTo);
  const { stroke } = useStroke();
  const fit = () => showSpan(0, size);

  function showOob() {
    showBytes(pageInSight(), pageSize, pageSize);
    showSpan(pageSize - oobSize / 4, size);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pan = (spans: number, rows: number) => () =>
      panTo(lens.start + spans * lens.span, firstPage + rows * rowCount);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: pan(-0.1, 0),
      ArrowRight: pan(0.1, 0),
      ArrowUp: pan(0, -0.2),
      ArrowDown: pan(0, 0.2),
      PageUp: pan(0, -1),
      PageDown: pan(0, 1),
      '+': () => zoom(2),
      '=': () => zoom(2),
      '-': () => zoom(0.5),
      '0': fit,
      Escape: cancelDrag,
    };
    const action = actions[event.key];
    action?.();
    if (action) event.preventDefault();
  }

  const bitwise = width / lens.span >= BITS_FROM;
  return (
    <section className="panel" aria-label="Page picture panel">
      <div className="panel-header">
        <h2 className="panel-title">Page picture</h2>
        <span className="grow truncate small muted">
          {stroke ? (
            describeStroke(stroke)
          ) : hover ? (
            describeColumn(Math.min(size - 1, Math.floor(hover.offset)), runAround(hover.offset), columns)
          ) : (
            <>
              <span className="strip-key" /> entropy <span className="strip-key" data-series="noise" /> like
              parity <span className="strip-key" data-series="ff" /> share of FF
              {rowCount > 0 && ` · pages ${firstPage}–${firstPage + rowCount - 1}`}
            </>
          )}
        </span>
        <Button
          variant="quiet"
          title="Show the OOB, here and in the grid"
          disabled={oobSize === 0}
          onClick={showOob}
        >
          OOB
        </Button>
        <Button
          variant="quiet"
          title="A pixel per bit, or per byte"
          aria-pressed={bitwise}
          onClick={() => zoom(((bitwise ? 1 : 2 * BITS_FROM) * lens.span) / width)}
        >
          Bits
        </Button>
        <IconButton icon={ZoomOut} label="Zoom out" shortcut="−" onClick={() => zoom(0.5)} />
        <IconButton icon={ZoomIn} label="Zoom in" shortcut="+ or Ctrl+wheel" onClick={() => zoom(2)} />
        <IconButton icon={Maximize2} label="Fit the whole page" shortcut="0" onClick={fit} />
      </div>
      <div
        ref={setFrame}
        className="picture"
        role="application"
        tabIndex={0}
        aria-label="Page picture"
        aria-description="One page per row. Arrow keys pan, plus and minus zoom."
        data-grip={hover?.grip}
        onKeyDown={onKeyDown}
        {...handlers}
      >
        <canvas ref={canvas} />
        {width > 0 && pageCount > 0 && <CursorMark scene={scene} />}
        {hover && hover.grip !== 'pan' && (
          <div className="picture-guide" style={{ left: xOf(scene, hover.snapped) }} />
        )}
      </div>
    </section>
  );
}

function describeColumn(offset: number, run: Range, stats: Columns | undefined): string {
  if (!stats) return `Byte ${offset}`;
  const figures = `entropy ${stats.entropy[offset].toFixed(1)} · FF ${formatPercent(stats.ffShare[offset])}`;
  return `Byte ${offset} · ${figures} · run ${formatRange(run)}, ${formatLength(run.end - run.start)}`;
}

/** Shows which pages the grid has in view, and the column of its cursor. */
function CursorMark({ scene }: { scene: Scene }) {
  const { firstPage, pageCount } = useSelection((state) => state.pagesInView);
  const offset = useCursor(({ hover, cursor }) => offsetIn('raw', scene.layout, hover ?? cursor));
  const top = PIXELS_TOP + (firstPage - scene.firstPage) * scene.rowHeight;
  return (
    <>
      {top >= PIXELS_TOP && (
        <div className="picture-pages" style={{ top, height: Math.max(3, pageCount * scene.rowHeight) }} />
      )}
      <div className="picture-column" style={{ left: xOf(scene, offset + 0.5) }} />
    </>
  );
}
