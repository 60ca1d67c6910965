/** The examiner's record of the work on the open dump. Its config is the document, and joins it only in the file. */
import { create } from 'zustand';
import { EMPTY_CASE, withStep, type Case, type StepResult } from '../../core/case';
import type { KeptCase } from '../../electron/protocol';

export interface CaseState extends KeptCase {
  /** What the file at `path` holds. */
  readonly saved?: { readonly case: Case; readonly configText: string };
}

export const useCase = create<CaseState>(() => ({ case: EMPTY_CASE }));

export function editCase(changes: Partial<Case>) {
  useCase.setState((state) => ({ case: { ...state.case, ...changes } }));
}

export function recordStep(operation: string, options: object, result: StepResult) {
  useCase.setState((state) => ({ case: withStep(state.case, operation, options, result) }));
}

/** Steps and hashes gather by themselves, so a case that has no file counts only once the user has written in it. */
export function isCaseUnsaved({ case: present, path, saved }: CaseState, configText: string): boolean {
  if (path !== undefined) return saved?.case !== present || saved.configText !== configText;
  const { number, examiner, notes, bookmarks } = present;
  return [number, examiner, notes, bookmarks].some(({ length }) => length > 0);
}
