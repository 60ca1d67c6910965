/** Blocks take turns among a chip's planes. Each plane may have bad columns of its own, which a controller steps over. */
import { rawPageSize } from '../../layout/layout';
import { intersect } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import { samplePages } from '../evidence';
import { columnsWhere, commonestValues } from '../sample/survey';
import { pagesOf, type Frame } from './frame';

const PLANE_COUNTS = [4, 2];
const PAGES_PER_PLANE = 16;
/** With fewer pages, columns are constant by chance. */
const LEAST_PAGES = 10;
/** In bytes. A bad column is as wide as the chip's bus, or twice that. */
const WIDEST_COLUMN = 4;

/** Short constant runs in the main area, between bytes that differ in most pages. */
function stuckColumns(pages: readonly Uint8Array[], mainBytes: number) {
  const { agreeing } = commonestValues(pages, mainBytes);
  // One page may have a flip there.
  const constant = columnsWhere(mainBytes, (column) => agreeing[column] >= pages.length - 1);
  const varying = columnsWhere(mainBytes, (column) => 4 * agreeing[column] <= 3 * pages.length);
  const stuck = constant.filter(
    ({ start, end }) =>
      end - start <= 8 * WIDEST_COLUMN &&
      varying.some((range) => range.end === start) &&
      varying.some((range) => range.start === end),
  );
  return { stuck, varying };
}

/** A frame for each plane, if columns that are stuck in one plane vary in the next. */
export function planesOf(source: ByteSource, frame: Frame): Frame[] {
  const { geometry } = frame;
  const sample = samplePages(pagesOf(source, frame), rawPageSize(geometry), {
    count: PLANE_COUNTS[0] * PAGES_PER_PLANE,
  });
  const blockOf = (page: number) => Math.floor(page / geometry.pagesPerBlock);

  const count = PLANE_COUNTS.find((planes) => {
    const groups = Array.from({ length: planes }, (_, plane) =>
      sample.filter(({ index }) => blockOf(index) % planes === plane),
    );
    // What only one block shows may be that block's content.
    const isTelling = (group: typeof sample) =>
      group.length >= LEAST_PAGES && new Set(group.map(({ index }) => blockOf(index))).size > 1;
    if (!groups.every(isTelling)) return false;
    const columns = groups.map((group) =>
      stuckColumns(
        group.map(({ bytes }) => bytes),
        geometry.pageSize,
      ),
    );
    return columns.some(
      ({ stuck }, plane) => intersect(stuck, columns[(plane + planes / 2) % planes].varying).length > 0,
    );
  });
  return Array.from({ length: count ?? 0 }, (_, index) => ({
    ...frame,
    plane: { count: count ?? 1, index },
  }));
}
