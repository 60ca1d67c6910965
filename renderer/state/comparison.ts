import { create } from 'zustand';
import type { DiffResult } from '../../core/results/diff';

/** How the open dump differs from another, for as long as that result is in view. */
export const useComparison = create<{ result?: DiffResult }>(() => ({}));
