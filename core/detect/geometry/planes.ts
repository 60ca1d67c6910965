/** Blocks take turns among a chip's planes. Each plane may have bad columns of its own, which a controller steps over. */
import { rawPageSize } from '../../layout/layout';
import { intersect } from '../../layout/ranges';
import type { ByteSource } from '../../source';
import type { Geometry } from '../../layout/model';
import type { GeometryHints } from '../result';
import { type SamplePage, samplePages } from '../evidence';
import { columnsWhere, commonestValues } from '../sample/survey';
import { pagesOf, type Frame } from './frame';

const PLANE_COUNTS = [2, 4];
const SAMPLE_PAGES = 128;
/** Writing that resumes in even blocks alone passes two blocks off as one, and an assumed size may be too small. */
const BLOCK_FACTORS = [1, 0.5, 2];
/** With fewer pages, columns are constant by chance, or vary by a flip. */
const LEAST_PAGES = { stuck: 10, varying: 6 };
/** In bytes. A bad column is as wide as the chip's bus, or twice that. */
const WIDEST_COLUMN = 4;

/** Short constant runs in the main area, between bytes that differ in most pages. */
function stuckColumns(pages: readonly Uint8Array[], mainBytes: number) {
  const { agreeing } = commonestValues(pages, mainBytes);
  // On a worn chip, a byte has a flip in up to one page of ten.
  const constant = columnsWhere(mainBytes, (column) => agreeing[column] >= 0.9 * pages.length);
  const varying = columnsWhere(mainBytes, (column) => 4 * agreeing[column] <= 3 * pages.length);
  const stuck = constant.filter(
    ({ start, end }) =>
      end - start <= 8 * WIDEST_COLUMN &&
      varying.some((range) => range.end === start) &&
      varying.some((range) => range.start === end),
  );
  return { stuck, varying };
}

/** How many columns that are stuck in a plane vary in the next, on average. A group that mixes planes has none. */
function contrastOf(
  sample: readonly SamplePage[],
  { pageSize, pagesPerBlock }: Geometry,
  count: number,
): number {
  const blockOf = ({ index }: SamplePage) => Math.floor(index / pagesPerBlock);
  const groups = Array.from({ length: count }, (_, plane) =>
    sample.filter((page) => blockOf(page) % count === plane),
  );
  if (!groups.every((group) => group.length >= LEAST_PAGES.varying)) return 0;
  const columns = groups.map((group) =>
    stuckColumns(
      group.map(({ bytes }) => bytes),
      pageSize,
    ),
  );
  const telling = columns.flatMap(({ stuck }, plane) =>
    // What is stuck in only one block may be that block's content.
    groups[plane].length >= LEAST_PAGES.stuck && new Set(groups[plane].map(blockOf)).size > 1
      ? intersect(stuck, columns[(plane + count / 2) % count].varying)
      : [],
  );
  return telling.length / count;
}

/** A frame for each plane, if the dump shows planes. */
export function planesOf(source: ByteSource, frame: Frame, hints: GeometryHints): Frame[] {
  const sample = samplePages(pagesOf(source, frame), rawPageSize(frame.geometry), { count: SAMPLE_PAGES });
  const trials = PLANE_COUNTS.flatMap((count) =>
    (hints.pagesPerBlock ? [1] : BLOCK_FACTORS).map((factor) => {
      const geometry = { ...frame.geometry, pagesPerBlock: factor * frame.geometry.pagesPerBlock };
      return { count, geometry, contrast: contrastOf(sample, geometry, count) };
    }),
  );
  const { count, geometry, contrast } = trials.reduce((a, b) => (b.contrast > a.contrast ? b : a));
  return Array.from({ length: contrast > 0 ? count : 0 }, (_, index) => ({
    ...frame,
    geometry,
    pagesPerBlockAssumed: false,
    plane: { count, index },
  }));
}
