/** A drag, in the grid or in the picture. Both show it as it goes, and it becomes one edit on release. */
import { useMemo } from 'react';
import { create } from 'zustand';
import { belongsToCodeword, moveEdge, paint } from '../../core/layout/edits/paint';
import type { Layout, Range } from '../../core/layout/model';
import type { Segment } from '../../core/layout/roles';
import { currentLayout, useLayout } from '../state/selection';
import { activeCodeword, activeField, toolInHand } from './brushStore';
import { editRanges } from './followCode';
import { formatBit, formatLength, formatRange } from './rangeText';
import { describeRole } from './roleNames';

export type Stroke =
  | ({ readonly kind: 'paint'; readonly range: Range } & Omit<Segment, keyof Range>)
  | { readonly kind: 'edge'; readonly from: number; readonly to: number };

export const useStroke = create<{ stroke?: Stroke }>(() => ({}));

/** What the present tool makes of a range. */
export function brushStroke(range: Range, tool = toolInHand()): Stroke | undefined {
  if (tool === 'inspect') return undefined;
  if (tool === 'field') {
    const field = activeField();
    return {
      kind: 'paint',
      range,
      role: tool,
      field,
      fieldName: currentLayout().spareFields.at(field)?.name,
    };
  }
  return {
    kind: 'paint',
    range,
    role: tool,
    codeword: belongsToCodeword(tool) ? activeCodeword() : undefined,
  };
}

function withStroke(layout: Layout, stroke: Stroke | undefined): Layout {
  if (!stroke) return layout;
  return stroke.kind === 'edge'
    ? moveEdge(layout, stroke.from, stroke.to)
    : paint(layout, stroke.range, stroke.role, stroke.field ?? stroke.codeword);
}

export function showStroke(stroke: Stroke | undefined) {
  if (JSON.stringify(stroke) !== JSON.stringify(useStroke.getState().stroke)) useStroke.setState({ stroke });
}

const rangesOf = ({ codewords, user, spare, spareFields }: Layout) =>
  JSON.stringify([codewords, user, spare, spareFields]);

/** A stroke that changes nothing leaves no undo step. */
export function commitStroke(stroke: Stroke | undefined) {
  showStroke(undefined);
  const edited = withStroke(currentLayout(), stroke);
  if (rangesOf(edited) !== rangesOf(currentLayout())) editRanges(() => edited);
}

export function finishStroke() {
  commitStroke(useStroke.getState().stroke);
}

/** The layout as it would be if the drag ended now. */
export function useDrawnLayout(): Layout {
  const layout = useLayout();
  const { stroke } = useStroke();
  return useMemo(() => withStroke(layout, stroke), [layout, stroke]);
}

export function describeStroke(stroke: Stroke): string {
  if (stroke.kind === 'edge') return `Edge from ${formatBit(stroke.from)} to ${formatBit(stroke.to)}`;
  const { range } = stroke;
  return `${formatRange(range)} · ${formatLength(range.end - range.start)} · ${describeRole(stroke)}`;
}
