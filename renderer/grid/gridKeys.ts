import type { KeyboardEvent } from 'react';
import { roleMap } from '../../core/layout/roles';
import { pickByKey, toolInHand } from '../paint/brushStore';
import { brushStroke, commitStroke } from '../paint/stroke';
import { type Cursor, pageInSight, useCursor } from '../state/cursor';
import { currentLayout } from '../state/selection';
import { useStage } from '../state/stage';
import { type GridShape, moveCursor } from './shape';
import { gridCursor, select, selectedRange, spaceOf } from './viewStore';

const SIDEWAYS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

/** The selection that Shift and the arrows made, which a brush's key paints at once. */
let keyedSelection: Cursor | undefined;

const holdsBrush = () => toolInHand() !== 'inspect';

function move(shape: GridShape, key: string, extend: boolean): boolean {
  const cursor = gridCursor();
  const from = { page: pageInSight(), offset: Math.min(cursor.offset, shape.pageBytes - 1) };
  const to = moveCursor(shape, from, key);
  if (!to) return false;
  if (extend) {
    const offset = to.page === from.page ? to.offset : to.page < from.page ? 0 : shape.pageBytes - 1;
    select({ page: from.page, offset }, cursor.anchor, 'nearest');
    keyedSelection = useCursor.getState().cursor;
  } else select(to, to.offset, 'nearest');
  return true;
}

function rangeStarts(): number[] {
  return roleMap(currentLayout()).segments.map(({ start }) => start);
}

function jumpToEdge(step: number) {
  const { page, offset } = gridCursor();
  const starts = rangeStarts().map((bit) => bit >> 3);
  const to = step > 0 ? starts.find((start) => start > offset) : starts.findLast((start) => start < offset);
  if (to !== undefined) select({ page, offset: to }, to, 'nearest');
}

/** Moves the edge nearest to the cursor by a byte, and the cursor with it. */
function nudgeEdge(step: number, pageBytes: number) {
  const { page, offset } = gridCursor();
  const distance = (bit: number) => Math.abs(bit - offset * 8 - 3);
  const from = rangeStarts()
    .slice(1)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
  if (from === undefined) return;
  const to = Math.max(0, from + step * 8);
  commitStroke({ kind: 'edge', from, to });
  select({ page, offset: Math.min(pageBytes - 1, to >> 3) }, undefined, 'nearest');
}

function paintKey(key: string): boolean {
  if (key === 'Delete' || key === 'Backspace') {
    if (holdsBrush()) commitStroke(brushStroke(selectedRange(), 'none'));
  } else if (key === 'Enter' || key === ' ') commitStroke(brushStroke(selectedRange()));
  else {
    const picked = pickByKey(key);
    if (picked !== 'tool' || keyedSelection !== useCursor.getState().cursor) return picked !== undefined;
    commitStroke(brushStroke(selectedRange()));
  }
  keyedSelection = undefined;
  return true;
}

/** Acts on a key in the grid, and says whether it was one of the grid's. */
export function handleGridKey(event: KeyboardEvent, shape: GridShape): boolean {
  const { key, shiftKey, altKey } = event;
  const command = event.ctrlKey || event.metaKey;
  const onRawPage = spaceOf() === 'raw';
  const step = SIDEWAYS[key];
  if (!command && !altKey)
    return (
      move(shape, key, shiftKey) || (onRawPage && useStage.getState().stage === 'layout' && paintKey(key))
    );
  if (!step || !onRawPage) return false;
  if (!altKey) jumpToEdge(step);
  else if (holdsBrush()) nudgeEdge(step, shape.pageBytes);
  return true;
}
