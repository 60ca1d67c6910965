import { useMemo } from 'react';
import { layoutOf, outputPageSize, rawPageSize, verdictsPerPage } from '../../core/layout/layout';
import type { Config, Layout } from '../../core/layout/model';
import type { DecodedPages } from '../../core/results/pages';
import { endPage, type PageRange, pagesBetween, type Rescue } from '../../core/volume';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { layoutAt } from '../state/places';
import { type JobOptions, request } from '../state/request';
import { rescuesIn, useResults } from '../state/results';
import { usePartition } from '../state/selection';
import { useAnswer } from '../state/useRequest';

/** Pages are read this far around the view, so that scrolling finds them ready. */
const MARGIN_BYTES = 16 * 1024;

export interface PageData {
  readonly raw: Uint8Array;
  readonly corrected: Uint8Array;
  readonly flips: Uint8Array;
  readonly user?: Uint8Array;
  /** Absent while they are stale: an edit changed the number of codewords, or the last read failed. */
  readonly verdicts?: Uint16Array;
}

function pageOf(pages: DecodedPages, page: number, layout: Layout, failed: boolean): PageData | undefined {
  const index = page - pages.firstPage;
  const size = rawPageSize(layout.geometry);
  if (pages.raw.length !== pages.pageCount * size) return undefined;
  const slice = (bytes: Uint8Array, length: number) => bytes.subarray(index * length, (index + 1) * length);
  const [userSize, verdictCount] = [outputPageSize(layout), verdictsPerPage(layout)];
  const fit = !failed && pages.verdicts.length === pages.pageCount * verdictCount;
  return {
    raw: slice(pages.raw, size),
    corrected: slice(pages.corrected, size),
    flips: slice(pages.flips, size),
    user: pages.user.length === pages.pageCount * userSize ? slice(pages.user, userSize) : undefined,
    verdicts: fit ? pages.verdicts.subarray(index * verdictCount, (index + 1) * verdictCount) : undefined,
  };
}

/** Consecutive pages that have one layout. */
interface Stretch {
  readonly layout: Layout;
  readonly range: PageRange;
}

function stretchesOf(config: Config, range: PageRange): Stretch[] {
  const stretches: Stretch[] = [];
  for (let page = range.firstPage; page < endPage(range); page++) {
    const [layout, last] = [layoutAt(config, page), stretches.at(-1)];
    const firstPage = last?.layout === layout ? stretches.splice(-1)[0].range.firstPage : page;
    stretches.push({ layout, range: pagesBetween(firstPage, page + 1) });
  }
  return stretches;
}

interface Wanted {
  readonly dump: number;
  readonly stretches: readonly Stretch[];
  readonly rescues?: readonly Rescue[];
}

const readStretches = ({ dump, stretches, rescues }: Wanted, job: JobOptions) =>
  Promise.all(
    stretches.map((stretch) =>
      request('readPages', { dump, ...stretch, rescues: rescuesIn(stretch.range, rescues) }, job),
    ),
  );

/** Keeps pages `from` to `to` at hand, each decoded with its own layout. The last answer stays until the next, so nothing flickers. */
export function usePages(from: number, to: number) {
  const { id: dump } = useDump();
  const [config, selected] = [useConfig(), usePartition()];
  const rescues = useResults((results) => results.rescues);
  const margin = Math.ceil(MARGIN_BYTES / rawPageSize(layoutOf(config, selected).geometry));
  const firstPage = Math.max(0, (Math.floor(from / margin) - 1) * margin);
  const pageCount = (Math.floor(to / margin) + 2) * margin - firstPage;
  const params = useMemo(
    () => ({ dump, selected, rescues, stretches: stretchesOf(config, { firstPage, pageCount }) }),
    [dump, config, selected, rescues, firstPage, pageCount],
  );
  const { latest, error } = useAnswer(readStretches, params);

  const holds = (range: PageRange, page: number) => page >= range.firstPage && page < endPage(range);
  const layoutOfPage = (page: number) =>
    params.stretches.find(({ range }) => holds(range, page))?.layout ?? layoutAt(config, page);
  function pageData(page: number) {
    const pages = latest?.find((range) => holds(range, page));
    return pages && pageOf(pages, page, layoutOfPage(page), error !== undefined);
  }
  return { pageData, layoutOfPage, error };
}
