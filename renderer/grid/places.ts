/** How a page of the dump relates to the config's partitions. */
import { layoutOf, partitionPages } from '../../core/layout/layout';
import type { Config, Partition } from '../../core/layout/model';
import { shownConfig, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { selectPartition, useSelection } from '../state/selection';

/** The selected partition if it holds the page, or else the first that does. */
export function partitionAt(config: Config, page: number): Partition | undefined {
  const dumpSize = useDumpStore.getState().dump?.size ?? 0;
  const holders = config.partitions.filter((partition) => {
    const { firstPage, pageCount } = partitionPages(
      partition,
      layoutOf(config, partition).geometry,
      dumpSize,
    );
    return page >= firstPage && page < firstPage + pageCount;
  });
  return holders.find(({ name }) => name === useSelection.getState().partition) ?? holders.at(0);
}

/** So that a page is seen through its own layout. */
export function selectPartitionAt(page: number) {
  const partition = partitionAt(shownConfig(useDocument.getState()), page);
  if (partition) selectPartition(partition.name);
}
