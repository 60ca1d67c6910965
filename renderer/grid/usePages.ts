import { useMemo } from 'react';
import { outputPageSize, rawPageSize, verdictsPerPage } from '../../core/layout/layout';
import type { Layout } from '../../core/layout/model';
import type { DecodedPages } from '../../core/results/pages';
import { useDump } from '../state/dump';
import { useRequest } from '../state/useRequest';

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
  if (index < 0 || index >= pages.pageCount || pages.raw.length !== pages.pageCount * size) return undefined;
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

/** Keeps pages `from` to `to` at hand, decoded with `layout`. The last answer stays until the next, so nothing flickers. */
export function usePages(layout: Layout, from: number, to: number) {
  const { id: dump } = useDump();
  const margin = Math.ceil(MARGIN_BYTES / rawPageSize(layout.geometry));
  const firstPage = Math.max(0, (Math.floor(from / margin) - 1) * margin);
  const pageCount = (Math.floor(to / margin) + 2) * margin - firstPage;
  const params = useMemo(
    () => ({ dump, layout, range: { firstPage, pageCount } }),
    [dump, layout, firstPage, pageCount],
  );
  const { latest, error } = useRequest('readPages', params);
  const pageData = (page: number) => latest && pageOf(latest, page, layout, error !== undefined);
  return { pageData, error };
}
