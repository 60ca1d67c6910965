import type { ChipMap } from '../../core/results/chip-map';
import { themeToken } from '../state/preferences';
import { healthOf } from '../state/results';
import { type CellGrid, cellOrigin, worstBlock } from './cells';
import { LOOKS } from './symbols';

const LARGEST_MARK = 18;

export function drawMap(context: CanvasRenderingContext2D, grid: CellGrid, map: ChipMap | undefined) {
  const { blockCount, blocksPerCell, cellWidth, cellHeight } = grid;
  const side = Math.min(cellWidth - 1, cellHeight - 1, LARGEST_MARK);
  const paths = new Map(Object.values(LOOKS).map(({ mark }) => [mark, new Path2D(mark?.path)]));
  context.lineWidth = (side < 10 ? 1 : 1.5) / side;

  for (let block = 0; block < blockCount; block += blocksPerCell) {
    const { x, y } = cellOrigin(grid, block);
    const [left, top] = [Math.round(x), Math.round(y)];
    const [width, height] = [Math.round(x + cellWidth) - left - 1, Math.round(y + cellHeight) - top - 1];
    const {
      fill,
      ink = fill,
      mark,
    } = LOOKS[healthOf(map, map ? worstBlock(map, block, blocksPerCell) : block)];
    context.fillStyle = themeToken(fill);
    context.fillRect(left, top, width, height);
    const path = mark && paths.get(mark);
    if (!path) continue;
    context.save();
    context.transform(side, 0, 0, side, left + width / 2, top + height / 2);
    context.fillStyle = context.strokeStyle = themeToken(ink);
    if (mark.solid) context.fill(path);
    else context.stroke(path);
    context.restore();
  }
}
