import { useEffect, useState } from 'react';

/** When the component goes and takes the focus with it, the focus returns to where it was before. */
export function useFocusReturn() {
  const [before] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (document.activeElement === document.body && before instanceof HTMLElement) before.focus();
    },
    [before],
  );
}
