import { useEffect, useState } from 'react';

/** For a dialog that is drawn only while open: when it goes, the focus goes back to where it was. */
export function useReturnFocus(): void {
  const [before] = useState(() => document.activeElement);
  useEffect(
    () => () =>
      void requestAnimationFrame(() => {
        if (document.activeElement !== document.body) return;
        const isThere = before instanceof HTMLElement && before.isConnected && before !== document.body;
        (isThere ? before : document.querySelector<HTMLElement>('[role="searchbox"]'))?.focus();
      }),
    [before],
  );
}
