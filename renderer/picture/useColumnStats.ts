import { useMemo } from 'react';
import { layoutOf, partitionPages, rawPageSize } from '../../core/layout/layout';
import type { ColumnStats } from '../../core/results/pages';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { usePartition } from '../state/selection';
import { useRequest } from '../state/useRequest';

/** Taken over the selected partition, since another may be laid out differently. */
export function useColumnStats(): ColumnStats | undefined {
  const { id: dump, size } = useDump();
  const partition = usePartition();
  const { geometry } = layoutOf(useConfig(), partition);
  const { pageSize, oobSize, pagesPerBlock } = geometry;
  const { firstPage, pageCount } = partitionPages(partition, geometry, size);
  const params = useMemo(
    () => ({ dump, geometry: { pageSize, oobSize, pagesPerBlock }, range: { firstPage, pageCount } }),
    [dump, pageSize, oobSize, pagesPerBlock, firstPage, pageCount],
  );
  const { latest } = useRequest('columnStats', pageCount > 0 ? params : undefined);
  return latest?.pages && latest.entropy.length === rawPageSize(geometry) ? latest : undefined;
}
