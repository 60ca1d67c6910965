import type { BlockHealth, ChipMap } from '../../core/results/chip-map';
import { freshContext } from '../ui/canvas';
import { type CellGrid, cellOrigin, healthOf, worstBlock } from './cells';
import { drawCell } from './symbols';

export function drawMap(context: CanvasRenderingContext2D, grid: CellGrid, map: ChipMap | undefined) {
  const { blockCount, blocksPerCell, cellWidth, cellHeight } = grid;
  const size = { width: Math.max(1, Math.ceil(cellWidth)), height: Math.max(1, Math.ceil(cellHeight)) };
  const stamps = new Map<BlockHealth, HTMLCanvasElement>();
  const stampOf = (health: BlockHealth) => {
    const stamp = stamps.get(health) ?? document.createElement('canvas');
    const blank = !stamps.has(health) && freshContext(stamp, size);
    if (blank) drawCell(blank, health, size.width - 1, size.height - 1);
    stamps.set(health, stamp);
    return stamp;
  };

  for (let block = 0; block < blockCount; block += blocksPerCell) {
    const { x, y } = cellOrigin(grid, block);
    const [left, top] = [Math.round(x), Math.round(y)];
    const stamp = stampOf(healthOf(map, map ? worstBlock(map, block, blocksPerCell) : block));
    context.drawImage(stamp, left, top, Math.round(x + cellWidth) - left, Math.round(y + cellHeight) - top);
  }
}
