import { flushSync } from 'react-dom';
import { showGrid } from '../state/stage';

/** The grid's fields, for commands and keys to move the focus to. */
export const FIELD_IDS = { grid: 'hex-grid', search: 'hex-grid-search', goTo: 'hex-grid-go-to' } as const;

function focusField(id: string) {
  flushSync(showGrid);
  const field = document.getElementById(id);
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
}

export const focusGrid = () => focusField(FIELD_IDS.grid);
export const openSearch = () => focusField(FIELD_IDS.search);
export const openGoTo = () => focusField(FIELD_IDS.goTo);
