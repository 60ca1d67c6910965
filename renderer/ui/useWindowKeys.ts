import { useEffect, useEffectEvent } from 'react';

/** Binds keys such as `Ctrl+End` or `Shift+F3` wherever the focus is, unless a dialog or the focus wants them. */
export function useWindowKeys(bindings: Readonly<Record<string, (() => unknown) | undefined>>) {
  const handle = useEffectEvent((event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey, shiftKey, altKey, target } = event;
    if (event.defaultPrevented || altKey || (target instanceof Element && target.closest('[role=dialog]')))
      return;
    const name = key.length === 1 ? key.toUpperCase() : key;
    const action = bindings[`${ctrlKey || metaKey ? 'Ctrl+' : ''}${shiftKey ? 'Shift+' : ''}${name}`];
    if (!action) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    window.addEventListener('keydown', handle);
    return () => window.removeEventListener('keydown', handle);
  }, []);
}
