import { makeLayout, rawPageSize } from '../../../../core/layout/layout';
import type { Config, Layout, Range } from '../../../../core/layout/model';
import { subtract } from '../../../../core/layout/ranges';
import { SLICE_BYTES } from '../../slices';
import { extentOf, ownedRegions, selectRegions } from '../../../../core/volume';

/** Where no layout gives a page size, reads are compared in runs of this many bytes. */
const PLAIN_PAGE = plainLayout(2048);

/** Whole pages of one layout, which each read holds either all or none of. */
export interface MergePiece extends Range {
  readonly layout: Layout;
  /** False outside the config's partitions, where the layout is only a stand-in. */
  readonly isCovered: boolean;
}

function plainLayout(pageSize: number): Layout {
  return makeLayout({ pageSize, oobSize: 0, pagesPerBlock: 1 });
}

function cutAt({ start, end }: Range, offsets: readonly number[]): Range[] {
  const within = [...new Set(offsets)].filter((offset) => offset > start && offset < end);
  const bounds = [start, ...within.sort((a, b) => a - b), end];
  return bounds.slice(1).map((to, i) => ({ start: bounds[i], end: to }));
}

function stretchesOf(sizes: readonly number[], config: Config | undefined): MergePiece[] {
  const size = Math.max(...sizes);
  const covered = (config ? ownedRegions(selectRegions(config, size)) : []).flatMap((region) => {
    const { layout } = region;
    const lastWholePages = sizes.map((end) => end - (end % rawPageSize(layout.geometry)));
    return cutAt(extentOf(region), lastWholePages).map((range) => ({ ...range, layout, isCovered: true }));
  });
  const plain = subtract([{ start: 0, end: size }], covered)
    .flatMap((range) => cutAt(range, sizes))
    .flatMap(({ start, end }) => {
      const rest = (end - start) % PLAIN_PAGE.geometry.pageSize;
      return [
        { start, end: end - rest, layout: PLAIN_PAGE, isCovered: false },
        { start: end - rest, end, layout: plainLayout(rest), isCovered: false },
      ];
    });
  return [...covered, ...plain].filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
}

/** Every byte of the longest read once, in order. */
export function* mergePieces(sizes: readonly number[], config: Config | undefined): Generator<MergePiece> {
  for (const stretch of stretchesOf(sizes, config)) {
    const pageBytes = rawPageSize(stretch.layout.geometry);
    const step = Math.ceil(SLICE_BYTES / sizes.length / pageBytes) * pageBytes;
    for (let start = stretch.start; start < stretch.end; start += step) {
      yield { ...stretch, start, end: Math.min(start + step, stretch.end) };
    }
  }
}
