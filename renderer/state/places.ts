/** How a page of the dump relates to the config's partitions. */
import type { Config } from '../../core/layout/model';
import { endPage, ownerOf, type Region, selectRegions } from '../../core/volume';
import { shownConfig, useDocument } from './document';
import { useDumpStore } from './dump';
import { selectPartition, useSelection } from './selection';

/** The selected partition if it holds the page, or else the page's owner. */
export function regionAt(config: Config, page: number): Region | undefined {
  const dumpSize = useDumpStore.getState().dump?.size ?? 0;
  const holders = selectRegions(config, dumpSize).filter(
    (region) => page >= region.firstPage && page < endPage(region),
  );
  return (
    holders.find(({ partition }) => partition.name === useSelection.getState().partition) ?? ownerOf(holders)
  );
}

/** So that a page is seen through its own layout. */
export function selectPartitionAt(page: number) {
  const region = regionAt(shownConfig(useDocument.getState()), page);
  if (region) selectPartition(region.partition.name);
}
