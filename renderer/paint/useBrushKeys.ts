import { useEffect } from 'react';
import { pickByKey } from './brushStore';

const TAKES_LETTERS =
  'input:not([type=checkbox]), select, textarea, [contenteditable], [role=dialog], [role=listbox]';

/** The keys of brushes and codewords work wherever nothing is being typed. */
export function useBrushKeys() {
  useEffect(() => {
    function pick(event: KeyboardEvent) {
      const { target, defaultPrevented, ctrlKey, metaKey, altKey, key } = event;
      if (defaultPrevented || ctrlKey || metaKey || altKey) return;
      if (!(target instanceof Element && target.closest(TAKES_LETTERS))) pickByKey(key);
    }
    window.addEventListener('keydown', pick);
    return () => window.removeEventListener('keydown', pick);
  }, []);
}
