import { useMemo } from 'react';
import { outputPageSize, rawPageSize } from '../../core/layout/layout';
import type { Layout } from '../../core/layout/model';
import { useDrawnLayout } from '../paint/stroke';
import { useColumns } from '../picture/ColumnsProvider';
import { useConfig } from '../state/document';
import { useResults } from '../state/results';
import { useLayout } from '../state/selection';
import { type Cell, pageCells } from './rowContent';
import type { View } from './viewStore';

const KNOWN = new WeakMap<Layout, Partial<Record<View, Cell[]>>>();

function plainCells(layout: Layout, view: View): Cell[] {
  const known = KNOWN.get(layout) ?? {};
  KNOWN.set(layout, known);
  return (known[view] ??= pageCells(layout, view, undefined));
}

/** The cells of a page under each layout, and how many the longest page has. A drag shows in the selected layout. */
export function useCells(view: View): { cellsOf: (layout: Layout) => Cell[]; pageBytes: number } {
  const { layouts } = useConfig();
  const selected = useLayout();
  const drawn = useDrawnLayout();
  const columns = useColumns();
  const isBroken = useResults(({ problem }) => problem?.with === 'config');
  const own = useMemo(() => pageCells(drawn, view, columns), [drawn, view, columns]);
  const cellsOf = (layout: Layout) => (layout === selected ? own : plainCells(layout, view));

  const rawBytes = rawPageSize(selected.geometry);
  if (view !== 'user') return { cellsOf, pageBytes: rawBytes };
  const alike = layouts.filter(({ geometry }) => rawPageSize(geometry) === rawBytes);
  return { cellsOf, pageBytes: isBroken ? 0 : Math.max(...alike.map(outputPageSize)) };
}
