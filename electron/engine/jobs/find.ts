import { InputError } from '../../../core/errors';
import { outputPageSize, rawPageSize } from '../../../core/layout/layout';
import { type Config, type Layout } from '../../../core/layout/model';
import { byteRange } from '../../../core/layout/ranges';
import {
  type BadBlockPolicy,
  type CodewordPosition,
  endPage,
  overlap,
  ownedRegions,
  type PageRange,
  pagesBetween,
  type Region,
  totalBytes,
} from '../../../core/volume';
import { BlockSequence } from '../../../core/order/sequence';
import type { CodewordQuery, DataPosition, Direction, SearchQuery } from '../../../core/results/pages';
import type { Job } from '../pool/job';
import { type SharedLayout, shareLayout } from '../worker/shared-layout';
import { pagesPerSlice } from '../slices';
import type { Dump } from '../source';
import { orderRegions } from './plan';
import { decodableRegions } from './scan';

/** The next hit is usually near, so slices are small. */
const SLICE_BYTES = 2 * 1024 * 1024;
const MAX_PATTERN_BYTES = 64 * 1024;

export function findCodeword(
  job: Job,
  dump: Dump,
  config: Config,
  query: CodewordQuery,
): Promise<CodewordPosition | null> {
  return firstHit(job, ownedRegions(decodableRegions(dump, config)), query, ({ layout }, range) =>
    job.task('findCodeword', { dump, shared: shareLayout(layout), range, query }),
  );
}

/** Hits come in the order of the chip, and each may run on into the block that an export would write next. */
export async function search(
  job: Job,
  dump: Dump,
  config: Config,
  query: SearchQuery,
  badBlocks?: BadBlockPolicy,
): Promise<DataPosition | null> {
  if (query.pattern.length === 0 || query.pattern.length > MAX_PATTERN_BYTES) {
    throw new InputError(`Search for 1 to ${MAX_PATTERN_BYTES} bytes, not ${query.pattern.length}.`);
  }
  const searched = new Map(config.layouts.map((layout) => [layout, shareLayout(searchable(layout))]));
  const regions = decodableRegions(dump, config);
  const withData = regions.filter(({ layout }) => outputPageSize(layout) > 0);
  const sequence = new BlockSequence(await orderRegions(job, dump, { config, badBlocks }, withData));
  return firstHit(job, sequence.withStandIns(ownedRegions(regions)), query, (region, range) => {
    const shared = searched.get(region.layout) as SharedLayout;
    const pagesAhead = Math.ceil((query.pattern.length - 1) / outputPageSize(shared.layout));
    return job.task('findPattern', {
      dump,
      shared,
      query,
      pieces: sequence.piecesOf(region, range, pagesAhead),
    });
  });
}

/** Until a layout has user data, its whole pages are searched. */
function searchable(layout: Layout): Layout {
  if (outputPageSize(layout) > 0) return layout;
  return { ...layout, user: [byteRange(0, rawPageSize(layout.geometry))], swaps: [] };
}

/** Looks through the partitions' pages from `from.page` on, to the end of the dump in that direction. */
async function firstHit<Hit>(
  job: Job,
  inOrder: readonly Region[],
  { from, direction }: { from: { page: number }; direction: Direction },
  look: (region: Region, range: PageRange) => Promise<Hit | null>,
): Promise<Hit | null> {
  const ahead = direction === 'forward' ? pagesBetween(from.page, Infinity) : pagesBetween(0, from.page + 1);
  const regions = direction === 'forward' ? inOrder : inOrder.toReversed();
  const total = totalBytes(regions.map((region) => ({ ...region, ...overlap(region, ahead) })));

  function* slices(): Generator<[Region, PageRange]> {
    for (const region of regions) {
      const pages = overlap(region, ahead);
      const step = pagesPerSlice(region.layout.geometry, SLICE_BYTES);
      for (let passed = 0; passed < pages.pageCount; passed += step) {
        const firstPage = direction === 'forward' ? pages.firstPage + passed : endPage(pages) - passed - step;
        yield [region, overlap(pages, { firstPage, pageCount: step })];
      }
    }
  }

  let done = 0;
  for await (const [[region, range], hit] of job.inOrder(slices(), (slice) => look(...slice))) {
    if (hit) return hit;
    done += range.pageCount * rawPageSize(region.layout.geometry);
    job.progress('Searching', done, total);
  }
  return null;
}
