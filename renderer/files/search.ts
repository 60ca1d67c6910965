import { create } from 'zustand';

export const SEARCH_ID = 'file-search';

export type Sought = 'name' | 'text' | 'hex';

export const useSought = create<{ sought: Sought }>(() => ({ sought: 'name' }));

export function openFileSearch() {
  const field = document.getElementById(SEARCH_ID);
  if (field instanceof HTMLInputElement) field.select();
  field?.focus();
}
