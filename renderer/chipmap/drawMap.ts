import { themeToken } from '../state/preferences';
import { healthOf } from '../state/results';
import type { Arrangement } from './arrangement';
import { type CellGrid, cellOrigin, worstBlock } from './cells';
import { FLAG_LOOKS, type Look, LOOKS } from './symbols';

const LARGEST_MARK = 18;

const paths = new Map<Look['mark'], Path2D>();

type Box = readonly [left: number, top: number, width: number, height: number];

/** Draws a look's mark in the middle of a box, `across` by `down` pixels in size. */
function drawMark(context: CanvasRenderingContext2D, look: Look, box: Box, across: number, down: number) {
  const { fill, ink = fill, mark } = look;
  if (!mark) return;
  const path = paths.get(mark) ?? new Path2D(mark.path);
  paths.set(mark, path);
  const [left, top, width, height] = box;
  context.save();
  context.transform(across, 0, 0, down, left + width / 2, top + height / 2);
  context.lineWidth = (across < 10 ? 1 : 1.5) / across;
  context.fillStyle = context.strokeStyle = themeToken(ink);
  if (mark.solid) context.fill(path);
  else context.stroke(path);
  context.restore();
}

export function drawMap(context: CanvasRenderingContext2D, grid: CellGrid, { map, flags }: Arrangement) {
  const { blockCount, blocksPerCell, cellWidth, cellHeight } = grid;
  const side = Math.min(cellWidth - 1, cellHeight - 1, LARGEST_MARK);

  function boxOf(position: number): Box {
    const { x, y } = cellOrigin(grid, position);
    const [left, top] = [Math.round(x), Math.round(y)];
    return [left, top, Math.round(x + cellWidth) - left - 1, Math.round(y + cellHeight) - top - 1];
  }

  for (let position = 0; position < blockCount; position += blocksPerCell) {
    const look = LOOKS[healthOf(map, map ? worstBlock(map, position, blocksPerCell) : position)];
    const box = boxOf(position);
    context.fillStyle = themeToken(look.fill);
    context.fillRect(...box);
    drawMark(context, look, box, side, side);
  }
  for (const [position, flag] of flags) {
    const box = boxOf(position);
    drawMark(context, FLAG_LOOKS[flag], box, box[2], box[3]);
  }
}
