import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blockAt, cellGrid, cellOrigin } from '../../../renderer/chipmap/cells';
import { positionAt, ROW_HEIGHT, WINDOW_ROWS } from '../../../renderer/grid/scaledScroll';

const SEEDED = { seed: 1, numRuns: 300 };

it('reaches any row of any dump exactly, within the height that Chromium scrolls', () => {
  const viewportHeight = 400;
  const rowCounts = fc.oneof(
    fc.integer({ min: 100, max: 2 * WINDOW_ROWS }),
    fc.integer({ min: 100, max: 2 ** 40 }),
  );
  fc.assert(
    fc.property(rowCounts, fc.double({ min: 0, max: 1, noNaN: true }), (rowCount, share) => {
      const offset = Math.round(share * (rowCount * ROW_HEIGHT - viewportHeight));
      const { firstRow, scrollTop } = positionAt({ rowCount, viewportHeight }, offset);
      expect(firstRow * ROW_HEIGHT + scrollTop).toBe(offset);
      expect(scrollTop).toBeGreaterThanOrEqual(0);
      expect(scrollTop + viewportHeight).toBeLessThanOrEqual(Math.min(rowCount, WINDOW_ROWS) * ROW_HEIGHT);
    }),
    SEEDED,
  );
});

it('gives every block a cell inside the chip map, on which a click finds it', () => {
  const sizes = [fc.integer({ min: 300, max: 3000 }), fc.integer({ min: 10, max: 400 })] as const;
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 2 ** 21 }),
      fc.nat(),
      ...sizes,
      (blockCount, pick, width, height) => {
        const [grid, block] = [cellGrid(blockCount, width, height), pick % blockCount];
        const { x, y } = cellOrigin(grid, block);
        expect(x + grid.cellWidth).toBeLessThan(width + 0.01);
        expect(y + grid.cellHeight).toBeLessThan(height + 0.01);
        expect(blockAt(grid, x + grid.cellWidth / 2, y + grid.cellHeight / 2)).toBe(
          block - (block % grid.blocksPerCell),
        );
      },
    ),
    SEEDED,
  );
});
