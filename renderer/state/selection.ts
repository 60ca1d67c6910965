import { create } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { layoutOf } from '../../core/layout/layout';
import type { Config, Geometry, Layout, Partition } from '../../core/layout/model';
import type { PageRange } from '../../core/volume';
import { editConfig, shownConfig, useConfig, useDocument } from './document';

interface SelectionState {
  /** The first partition stands in while no partition has this name. */
  partition?: string;
  /** What the hex grid shows. These pages are counted first after an edit. */
  pagesInView: PageRange;
}

export const useSelection = create<SelectionState>(() => ({ pagesInView: { firstPage: 0, pageCount: 1 } }));

export function selectPartition(partition: string) {
  useSelection.setState({ partition });
}

export function setPagesInView(pagesInView: PageRange) {
  useSelection.setState({ pagesInView });
}

export function partitionIn({ partitions }: Config, selected = useSelection.getState().partition): Partition {
  return partitions.find(({ name }) => name === selected) ?? partitions[0];
}

export function usePartition(): Partition {
  const selected = useSelection((state) => state.partition);
  return partitionIn(useConfig(), selected);
}

/** The layout of the selected partition: the one that is drawn and painted. */
export function useLayout(): Layout {
  return layoutOf(useConfig(), usePartition());
}

/** A part of that layout. An edit that leaves the part as it is draws nothing again. */
export function useLayoutPart<Part>(partOf: (layout: Layout) => Part): Part {
  const selected = useSelection((state) => state.partition);
  return useDocument(
    useShallow((state) => partOf(layoutOf(shownConfig(state), partitionIn(shownConfig(state), selected)))),
  );
}

export function useGeometry(): Geometry {
  return useLayoutPart(({ geometry }) => geometry);
}

/** For event handlers. */
export function currentLayout(config = shownConfig(useDocument.getState())): Layout {
  return layoutOf(config, partitionIn(config));
}

/** Edits the layout of the selected partition. See `editConfig` for gestures. */
export function editLayout(edit: (layout: Layout) => Layout, gesture?: unknown) {
  editConfig((config) => {
    const before = currentLayout(config);
    const after = { ...edit(before), name: before.name };
    return { ...config, layouts: config.layouts.map((layout) => (layout === before ? after : layout)) };
  }, gesture);
}
