import { type KeyboardEvent, type MouseEvent, useEffect, useState } from 'react';
import { hexDigits } from '../../../core/binary/hex';
import { ROW_HEIGHT } from '../../grid/scaledScroll';
import { useRowWindow } from '../../grid/useRowWindow';
import { Banner } from '../../ui';
import { formatCount, formatHex, HEX_BYTES, printable } from '../../ui/format';
import { useElementSize } from '../../ui/useElementSize';
import type { TreeNode } from '../tree';
import { goToBytes, useView } from '../view';
import { isDamagedAt } from './pieces';
import { useBytes } from './useBytes';

/** Bytes are read in whole steps, with one to spare on each side, so that scrolling seldom waits. */
const READ_STEP = 8 * 1024;
/** In pixels: below it, a row of 16 bytes does not fit. */
const WIDE = 540;

function useBytesAround(node: TreeNode, first: number, last: number) {
  const start = Math.max(0, Math.floor(first / READ_STEP) - 1) * READ_STEP;
  const end = (Math.floor(last / READ_STEP) + 2) * READ_STEP;
  const { kept, error } = useBytes(node, start, end - start);
  return { byteAt: (offset: number): number | undefined => kept?.bytes[offset - kept.start], error };
}

export function HexPreview({ node }: { node: TreeNode }) {
  const { size } = node.entry;
  const chosen = useView((view) => view.bytes);
  const cursor = chosen?.start ?? node.entry.damaged.at(0)?.[0] ?? 0;
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const { width, height } = useElementSize(scroller);
  const perRow = width < WIDE ? 8 : 16;
  const rowCount = Math.ceil(size / perRow);
  const { from, to, firstRow, offset: scrolled, scrollTo, ...rows } = useRowWindow(scroller, rowCount);
  const { byteAt, error } = useBytesAround(node, from * perRow, to * perRow);
  const entry = {
    damaged: node.entry.damaged.filter(([start, end]) => end > from * perRow && start < (to + 1) * perRow),
  };

  useEffect(() => {
    const top = Math.floor(cursor / perRow) * ROW_HEIGHT;
    const beyond = Math.max(scrolled() - top, top + ROW_HEIGHT - scrolled() - height);
    if (height === 0 || beyond <= 0) return;
    scrollTo(beyond > ROW_HEIGHT ? top - height / 2 : Math.min(top, scrolled() + beyond));
  }, [chosen, cursor, perRow, height, scrolled, scrollTo]);

  function onKeyDown(event: KeyboardEvent) {
    const screenful = perRow * Math.floor(height / ROW_HEIGHT);
    const steps: Partial<Record<string, number>> = {
      ...{ ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow },
      ...{ PageUp: -screenful, PageDown: screenful, Home: -size, End: size },
    };
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    goToBytes(Math.max(0, Math.min(size - 1, cursor + step)));
  }

  function onClick({ target }: MouseEvent) {
    const { byte } = (target as HTMLElement).dataset;
    if (byte) goToBytes(Number(byte));
  }

  function cells(row: number, show: (byte: number) => string) {
    return Array.from({ length: Math.min(perRow, size - row * perRow) }, (_, column) => {
      const offset = row * perRow + column;
      const byte = byteAt(offset);
      const isChosen = chosen && chosen.start <= offset && offset < chosen.end;
      return (
        <span
          key={column}
          data-byte={offset}
          data-damaged={isDamagedAt(entry, offset) || undefined}
          data-chosen={isChosen || undefined}
        >
          {byte === undefined ? '' : show(byte)}
        </span>
      );
    });
  }

  if (error) return <Banner tone="danger">{error}</Banner>;
  return (
    <>
      <div
        ref={setScroller}
        className="hex-preview"
        role="application"
        aria-label="Bytes of the file"
        aria-describedby="hex-preview-byte"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onClick={onClick}
      >
        <div style={{ height: rows.height }}>
          {Array.from({ length: to - from + 1 }, (_, index) => from + index).map((row) => (
            <div key={row} className="hex-preview-row" style={{ top: (row - firstRow) * ROW_HEIGHT }}>
              <span className="muted">{hexDigits(row * perRow, 8)}</span>
              <span className="hex-preview-bytes" style={{ width: `${3 * perRow}ch` }}>
                {cells(row, (byte) => HEX_BYTES[byte])}
              </span>
              <span className="hex-preview-text">{cells(row, printable)}</span>
            </div>
          ))}
        </div>
      </div>
      <p id="hex-preview-byte" className="preview-line row small" aria-live="polite">
        Byte {formatCount(cursor)} ({formatHex(cursor)}){isDamagedAt(node.entry, cursor) && ' · damaged'}
      </p>
    </>
  );
}
