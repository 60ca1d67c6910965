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

/** The cells of a page under each layout, and how many the longest page has. A drag shows in the selected layout. */
export function useCells(view: View): { cellsOf: (layout: Layout) => Cell[]; pageBytes: number } {
  const { layouts } = useConfig();
  const [selected, drawn, columns] = [useLayout(), useDrawnLayout(), useColumns()];
  const isBroken = useResults(({ problem }) => problem?.with === 'config');
  const own = useMemo(() => pageCells(drawn, view, columns), [drawn, view, columns]);
  const others = useMemo(() => new WeakMap<Layout, Partial<Record<View, Cell[]>>>(), []);

  function cellsOf(layout: Layout): Cell[] {
    if (layout === selected) return own;
    const known = others.get(layout) ?? {};
    others.set(layout, known);
    return (known[view] ??= pageCells(layout, view, undefined));
  }

  const rawBytes = rawPageSize(selected.geometry);
  if (view !== 'user') return { cellsOf, pageBytes: rawBytes };
  const alike = layouts.filter(({ geometry }) => rawPageSize(geometry) === rawBytes);
  return { cellsOf, pageBytes: isBroken ? 0 : Math.max(...alike.map(outputPageSize)) };
}
