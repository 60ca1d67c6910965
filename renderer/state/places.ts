/** How a page of the dump relates to the config's partitions. */
import { rawPageSize } from '../../core/layout/layout';
import type { Config, Layout } from '../../core/layout/model';
import { endPage, ownerOf, type Region, selectRegions } from '../../core/volume';
import { cursorIn, showBytes } from './cursor';
import { shownConfig, useDocument } from './document';
import { useDumpStore } from './dump';
import { currentLayout, selectPartition, useSelection } from './selection';
import { showGrid } from './stage';

const dumpSize = () => useDumpStore.getState().dump?.size ?? 0;

/** The selected partition if it holds the page, or else the page's owner. */
export function regionAt(config: Config, page: number): Region | undefined {
  const holders = selectRegions(config, dumpSize()).filter(
    (region) => page >= region.firstPage && page < endPage(region),
  );
  const selected = useSelection.getState().partition;
  return holders.find(({ partition }) => partition.name === selected) ?? ownerOf(holders);
}

/** The layout through which a page is seen. Pages count in the selected layout's size, so no other size will do. */
export function layoutAt(config: Config, page: number): Layout {
  const selected = currentLayout(config);
  const own = regionAt(config, page)?.layout;
  return own && rawPageSize(own.geometry) === rawPageSize(selected.geometry) ? own : selected;
}

/** So that the inspector and the brushes work on the layout of that page. */
export function selectPartitionAt(page: number) {
  const region = regionAt(shownConfig(useDocument.getState()), page);
  if (region) selectPartition(region.partition.name);
}

/** Moves the cursor to a byte of the raw dump. Of `length` bytes, those that lie in its page are selected. */
export function selectDumpBytes(dumpOffset: number, length = 1) {
  const pageBytes = rawPageSize(currentLayout().geometry);
  const [page, offset] = [Math.floor(dumpOffset / pageBytes), dumpOffset % pageBytes];
  selectPartitionAt(page);
  showBytes(page, offset, Math.min(pageBytes, offset + length) - 1);
}

export function showDumpBytes(dumpOffset: number, length = 1) {
  showGrid();
  selectDumpBytes(dumpOffset, length);
}

export function cursorInDump(): number {
  const layout = currentLayout();
  const { page, offset } = cursorIn('raw', layout);
  return page * rawPageSize(layout.geometry) + offset;
}
