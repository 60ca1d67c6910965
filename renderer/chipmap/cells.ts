import { type ChipMap, healthCode } from '../../core/results/chip-map';

/** Blocks run down each column and then to the right, so that the map lines up with the partitions above. */
export interface CellGrid {
  readonly blockCount: number;
  readonly blocksPerCell: number;
  readonly rows: number;
  readonly columns: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
}

/** Below this a cell's symbol cannot be read. */
const SMALLEST_CELL = 6;

/** So that a dump of a block or two is not drawn as one slab. */
const LARGEST_CELL = 56;

export function cellGrid(blockCount: number, width: number, height: number): CellGrid {
  const mostRows = Math.max(1, Math.floor(height / SMALLEST_CELL));
  const mostCells = mostRows * Math.max(1, Math.floor(width / SMALLEST_CELL));
  const blocksPerCell = 2 ** Math.max(0, Math.ceil(Math.log2(blockCount / mostCells)));
  const cells = Math.ceil(blockCount / blocksPerCell);
  const fillsWidth = Math.ceil((cells * LARGEST_CELL) / width);
  const squareRows = Math.min(fillsWidth, Math.sqrt((cells * height) / width));
  // Partitions mostly start at round numbers, which a power of two puts at the top of a column.
  const rows = Math.max(1, Math.min(mostRows, 2 ** Math.round(Math.log2(squareRows))));
  const columns = Math.ceil(cells / rows);
  return {
    blockCount,
    blocksPerCell,
    rows,
    columns,
    cellWidth: Math.min(LARGEST_CELL, width / columns),
    cellHeight: Math.min(LARGEST_CELL, height / rows),
  };
}

export function cellOrigin(grid: CellGrid, block: number): { x: number; y: number } {
  const cell = Math.floor(block / grid.blocksPerCell);
  return { x: Math.floor(cell / grid.rows) * grid.cellWidth, y: (cell % grid.rows) * grid.cellHeight };
}

/** The first block of the cell at a point. */
export function blockAt(grid: CellGrid, x: number, y: number): number | undefined {
  const row = Math.max(0, Math.floor(y / grid.cellHeight));
  const block = (Math.max(0, Math.floor(x / grid.cellWidth)) * grid.rows + row) * grid.blocksPerCell;
  return row < grid.rows && block < grid.blockCount ? block : undefined;
}

/** The block that a cell stands for: its worst. Lost data outranks a block that is known to be bad. */
export function worstBlock({ health }: ChipMap, first: number, count: number): number {
  const failed = healthCode('failed');
  let worst = first;
  for (let block = first; block < Math.min(health.length, first + count); block++) {
    if (health[block] === failed) return block;
    if (health[block] > health[worst]) worst = block;
  }
  return worst;
}
