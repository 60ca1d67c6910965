import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';

/** The field in which the user has typed something that it has not handed on yet. */
export const useDraft = create<{ finish?: () => string | undefined }>(() => ({}));

/** Hands the typed text on, as Enter would. If the text is invalid, it stays, and the result says why. */
export const finishDraft = () => useDraft.getState().finish?.();

/** Lets `finishDraft` reach a field for as long as it has a draft. */
export function useDraftOwner(hasDraft: boolean, finish: () => string | undefined) {
  const finishLatest = useEffectEvent(finish);
  useEffect(() => {
    if (!hasDraft) return;
    useDraft.setState({ finish: () => finishLatest() });
    return () => useDraft.setState({ finish: undefined });
  }, [hasDraft]);
}
