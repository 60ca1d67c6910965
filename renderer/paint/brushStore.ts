import { create } from 'zustand';
import { removeCodeword, withCodewords } from '../../core/layout/edits/codewords';
import type { Layout } from '../../core/layout/model';
import { type Role, ROLES } from '../../core/layout/roles';
import { LIMITS } from '../../core/limits';
import { useDumpStore } from '../state/dump';
import { currentLayout, editLayout, useLayoutPart } from '../state/selection';
import { useStage } from '../state/stage';
import { editRanges } from './followCode';
import { ROLE_INFO } from './roleNames';

/** `inspect` paints nothing. */
export type Tool = Role | 'inspect';

export const INSPECT_KEY = 'V';

interface BrushState {
  readonly tool: Tool;
  /** Until the user picks a brush, a click without a drag only places the cursor. */
  readonly picked: boolean;
  readonly codeword: number;
  /** The spare field that the Field brush paints. */
  readonly field: number;
}

export const useBrush = create<BrushState>(() => ({ tool: 'data', picked: false, codeword: 0, field: 0 }));

useDumpStore.subscribe(({ files }, before) => {
  if (files !== before.files) selectCodeword(0);
});

/** Only the Layout stage paints. */
export const toolInHand = (stage = useStage.getState().stage, tool = useBrush.getState().tool): Tool =>
  stage === 'layout' ? tool : 'inspect';

export const useTool = () =>
  toolInHand(
    useStage().stage,
    useBrush((state) => state.tool),
  );

export function pickTool(tool: Tool) {
  useBrush.setState({ tool, picked: true });
}

/** Codeword 1 is there to paint even while the layout has none. */
export function codewordCount(layout: Layout): number {
  return Math.max(1, layout.codewords.length);
}

export function selectCodeword(codeword: number) {
  useBrush.setState({ codeword });
}

export function activeCodeword(layout = currentLayout(), chosen = useBrush.getState().codeword): number {
  return Math.min(chosen, codewordCount(layout) - 1);
}

export function useActiveCodeword(): number {
  const chosen = useBrush((state) => state.codeword);
  return useLayoutPart((layout) => activeCodeword(layout, chosen));
}

export function pickField(field: number) {
  useBrush.setState({ field });
  pickTool('field');
}

/** The first field is there to paint even while the layout has none. */
export function activeField(layout = currentLayout(), chosen = useBrush.getState().field): number {
  return Math.max(0, Math.min(chosen, layout.spareFields.length - 1));
}

export function useActiveField(): number {
  const chosen = useBrush((state) => state.field);
  return useLayoutPart((layout) => activeField(layout, chosen));
}

export function addCodeword() {
  const count = codewordCount(currentLayout());
  if (count >= LIMITS.codewordsPerPage) return;
  editLayout((layout) => withCodewords(layout, count + 1));
  selectCodeword(count);
}

export function removeActiveCodeword() {
  editRanges((layout) => removeCodeword(layout, activeCodeword(layout)));
}

/** Picks the tool or the codeword that a key stands for, and says which it was. */
export function pickByKey(key: string): 'tool' | 'codeword' | undefined {
  const letter = key.toUpperCase();
  const tool = letter === INSPECT_KEY ? 'inspect' : ROLES.find((role) => ROLE_INFO[role].key === letter);
  if (tool) {
    pickTool(tool);
    return 'tool';
  }
  const step = { '[': -1, ']': 1 }[key];
  if (letter === 'N') addCodeword();
  else if (step) selectCodeword(activeCodeword(currentLayout(), Math.max(0, activeCodeword() + step)));
  else if (/^[1-9]$/.test(key)) selectCodeword(activeCodeword(currentLayout(), Number(key) - 1));
  else return undefined;
  return 'codeword';
}
