import { createContext, type ReactNode, use, useMemo } from 'react';
import { partitionPages, rawPageSize } from '../../core/layout/layout';
import { useDump } from '../state/dump';
import { useGeometry, usePartition } from '../state/selection';
import { useRequest } from '../state/useRequest';
import { useStable } from '../state/useStable';
import { analyseColumns, type Columns } from './columns';

const ColumnsContext = createContext<Columns | undefined>(undefined);

/** Undefined until they are known, and where no page is written. */
export const useColumns = () => use(ColumnsContext);

/** The statistics are taken over the selected partition, since another may be laid out differently. */
export function ColumnsProvider({ children }: { children: ReactNode }) {
  const { id: dump, size } = useDump();
  const geometry = useGeometry();
  const { firstPage, pageCount } = partitionPages(usePartition(), geometry, size);
  const params = useStable({ dump, geometry, range: { firstPage, pageCount } });
  const { latest } = useRequest('columnStats', pageCount > 0 ? params : undefined);
  const columns = useMemo(() => {
    const fits = latest && latest.pages > 0 && latest.entropy.length === rawPageSize(geometry);
    return fits ? analyseColumns(latest, geometry.pageSize) : undefined;
  }, [latest, geometry]);
  return <ColumnsContext value={columns}>{children}</ColumnsContext>;
}
