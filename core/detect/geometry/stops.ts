/**
 * A scrambler leaves no FF at a page's end, so writing stops a whole number of pages before the end of the file.
 * Its key has edges and a period of its own, and the stops are then the better witness.
 */
import { rawPageSize } from '../../layout/layout';
import type { Edges } from './edges';
import { LARGEST_RAW_SIZE, shapePrior, type PageShape } from './sizes';

/** Smaller pages may be mere codewords, after which writing can stop too. */
const SMALLEST_PAGE = 2048;

export function exactStops({ longStops }: Edges, fileSize: number, rawSize: number): number {
  return longStops.filter((stop) => (fileSize - stop) % rawSize === 0).length;
}

/** The raw page sizes that fit at least half of the stops. */
export function sizesThatFitStops(edges: Edges, fileSize: number): number[] {
  const least = Math.max(1, edges.longStops.length / 2);
  const sizes: number[] = [];
  for (let size = SMALLEST_PAGE; size <= LARGEST_RAW_SIZE; size += 2)
    if (exactStops(edges, fileSize, size) >= least) sizes.push(size);
  return sizes;
}

/** The shape that fits more stops than the leader does, where chance cannot explain that. */
export function challengerByStops<Shape extends PageShape>(
  shapes: readonly Shape[],
  leader: PageShape,
  edges: Edges,
  fileSize: number,
): Shape | undefined {
  const stopsOf = (shape: PageShape) => exactStops(edges, fileSize, rawPageSize(shape));
  const isUsual = (shape: PageShape) => Number(shapePrior(shape) > 0);
  const losesTies = leader.pageSize < SMALLEST_PAGE && !isUsual(leader);
  return shapes
    .filter((shape) => shape.oobSize > 0 && shape.pageSize >= SMALLEST_PAGE)
    .filter((shape) => stopsOf(shape) >= Math.max(2 - isUsual(shape), edges.longStops.length / 2))
    .filter((shape) => leader.oobSize === 0 || stopsOf(shape) >= stopsOf(leader) + Number(!losesTies))
    .sort((a, b) => stopsOf(b) - stopsOf(a) || isUsual(b) - isUsual(a) || b.pageSize - a.pageSize)
    .at(0);
}
