import { type CSSProperties, type KeyboardEvent, useEffect, useId, useState } from 'react';
import { hexDigits } from '../../core/binary/hex';
import { rawPageSize } from '../../core/layout/layout';
import { useActiveCodeword, useTool } from '../paint/brushStore';
import { goToPage, useCursor } from '../state/cursor';
import { useDump } from '../state/dump';
import { dismissNotice, notify } from '../state/notices';
import { useLayout } from '../state/selection';
import { EmptyState } from '../ui';
import { HEX_BYTES } from '../ui/format';
import { useElementSize } from '../ui/useElementSize';
import { useWindowKeys } from '../ui/useWindowKeys';
import { ByteInfo } from './ByteInfo';
import { FIELD_IDS } from './fields';
import './grid.css';
import { handleGridKey } from './gridKeys';
import { GridToolbar } from './GridToolbar';
import { CURSOR_ID, HexRow } from './HexRow';
import { PageHeader } from './PageHeader';
import { rowContent } from './rowContent';
import { ROW_HEIGHT } from './scaledScroll';
import { type GridShape, gridShape, GUTTER_WIDTH, rowOf, startOfRow, TEXT_GAP } from './shape';
import { useCells } from './useCells';
import { useGridPointer } from './useGridPointer';
import { useGridScroll } from './useGridScroll';
import { usePages } from './usePages';
import { select, selectedRange, useGridCursor, useView } from './viewStore';

const READ_ERROR = 'grid';

export function HexGrid() {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const layout = useLayout();
  const activeCodeword = useActiveCodeword();
  const view = useView((state) => state.view);
  const cursor = useGridCursor();
  const { anchor } = cursor;
  const hexOffsets = useCursor((state) => state.hexOffsets);
  const tool = useTool();
  const infoId = useId();

  const { cellsOf, pageBytes } = useCells(view);
  const pageCount = Math.floor(useDump().size / rawPageSize(layout.geometry));
  const { width } = useElementSize(scroller);
  const shape = gridShape(width, pageBytes, pageBytes > 0 ? pageCount : 0);
  const { rows, drawnRows, topPage } = useGridScroll(width > 0 ? scroller : null, shape);
  const { pageData, layoutOfPage, error } = usePages(
    startOfRow(shape, rows.from).page,
    startOfRow(shape, rows.to).page,
  );
  const { handlers, overEdge, cancelDrag } = useGridPointer(scroller, shape, rows);

  useEffect(() => {
    if (error) notify({ topic: READ_ERROR, tone: 'danger', text: error });
    return () => dismissNotice(READ_ERROR);
  }, [error]);

  useWindowKeys({
    'Ctrl+Home': () => goToPage(0),
    'Ctrl+End': () =>
      shape.pageCount > 0 && select({ page: pageCount - 1, offset: pageBytes - 1 }, undefined, 'nearest'),
  });

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') cancelDrag();
    else if (event.key === 'c' && (event.ctrlKey || event.metaKey)) {
      const { start, end } = selectedRange();
      copyAsHex(pageData(cursor.page)?.[view]?.subarray(start / 8, end / 8));
    } else if (handleGridKey(event, shape)) event.preventDefault();
  }

  function renderRow(row: number) {
    const { page, offset: start } = startOfRow(shape, row);
    const place = { rowIndex: row, top: (row - rows.firstRow) * ROW_HEIGHT, page };
    if (start < 0) return <PageHeader key={row} {...place} verdicts={pageData(page)?.verdicts} />;
    const from = Math.max(0, Math.min(anchor, cursor.offset) - start);
    const to = Math.min(shape.bytesPerRow, Math.max(anchor, cursor.offset) + 1 - start);
    const selected = page === cursor.page && anchor !== cursor.offset && from < to;
    return (
      <HexRow
        key={row}
        {...place}
        start={start}
        address={hexOffsets ? hexDigits(start, 4) : String(start)}
        content={rowContent(cellsOf(layoutOfPage(page)), pageData(page), view, start, shape.bytesPerRow)}
        activeCodeword={layoutOfPage(page) === layout ? activeCodeword : -1}
        cursor={row === rowOf(shape, cursor) ? cursor.offset - start : -1}
        selectedFrom={selected ? from : -1}
        selectedTo={selected ? to : -1}
      />
    );
  }

  return (
    <section className="panel hex-view" aria-label="Bytes" style={measuresOf(shape)}>
      <GridToolbar pageCount={pageCount} />
      <div className="hex-ruler" aria-hidden>
        <span className="hex-address" />
        {Array.from({ length: shape.bytesPerRow }, (_, column) => (
          <span key={column}>{hexOffsets ? HEX_BYTES[column] : column}</span>
        ))}
        <span className="hex-ruler-page">Page {topPage}</span>
      </div>
      {shape.pageCount === 0 && (
        <EmptyState>
          {pageCount === 0
            ? 'The dump is shorter than one page. Check the page size.'
            : layout.user.length === 0
              ? 'No bytes are user data yet. Paint some in the raw or corrected view.'
              : 'There is no user data until the config can be decoded.'}
        </EmptyState>
      )}
      <div
        ref={setScroller}
        id={FIELD_IDS.grid}
        className="hex-grid"
        role="grid"
        tabIndex={0}
        aria-label="Hex grid"
        aria-multiselectable
        aria-rowcount={shape.pageCount * shape.rowsPerPage}
        aria-activedescendant={
          drawnRows.includes(rowOf(shape, cursor)) &&
          cursor.offset < cellsOf(layoutOfPage(cursor.page)).length
            ? CURSOR_ID
            : undefined
        }
        aria-describedby={infoId}
        data-pointer={overEdge ? 'edge' : tool === 'inspect' || view === 'user' ? 'inspect' : 'paint'}
        onKeyDown={onKeyDown}
        {...handlers}
      >
        <div className="hex-rows" role="rowgroup" style={{ height: rows.height }}>
          {drawnRows.map(renderRow)}
        </div>
      </div>
      <ByteInfo id={infoId} pageData={pageData} />
    </section>
  );
}

/** Hands the grid's measures to the style sheet, so that drawing and hit-testing cannot disagree. */
function measuresOf({ bytesPerRow, cellWidth, charWidth }: GridShape) {
  return {
    '--row-height': `${ROW_HEIGHT}px`,
    '--gutter-width': `${GUTTER_WIDTH}px`,
    '--cell-width': `${cellWidth}px`,
    '--char-width': `${charWidth}px`,
    '--text-left': `${GUTTER_WIDTH + bytesPerRow * cellWidth + TEXT_GAP}px`,
  } as CSSProperties;
}

/** Copies through the copy event, which needs no clipboard permission. */
function copyAsHex(bytes: Uint8Array = new Uint8Array()) {
  const write = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', Array.from(bytes, (byte) => HEX_BYTES[byte]).join(' '));
    event.preventDefault();
  };
  document.addEventListener('copy', write, { once: true });
  document.execCommand('copy');
}
