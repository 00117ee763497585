import { useEffect } from 'react';
import { call } from '../core/call';
import { queryClient } from '../core/queries';

const LOOK_MS = 5000;
const TOUCH_MS = 20_000;
const ACTIVITY = ['pointerdown', 'pointermove', 'keydown', 'wheel', 'input'] as const;

/** The page is loaded anew, so nothing of the records stays in it. Its forms wait as drafts. */
export function lockNow(): void {
  void call('auth.lock', {}).then(
    () => location.reload(),
    () => {},
  );
}

/** Locks the app when nobody has used it for a while. Long work counts as use, and so does another tab. */
export function useIdleLock(minutes: number): void {
  useEffect(() => {
    let [used, told] = [Date.now(), 0];
    const tabs = new BroadcastChannel('fieldstone-activity');
    const isIdle = (): boolean => minutes > 0 && Date.now() - used >= minutes * 60_000;
    const tell = (): void => {
      told = Date.now();
      tabs.postMessage(null);
      call('auth.touch', {}).catch(() => {});
    };
    // The touch that wakes a sleeping computer comes too late.
    const use = (): void => void (isIdle() || (used = Date.now()));
    const look = (): void => {
      if (queryClient.isMutating() > 0) used = Date.now();
      if (isIdle()) lockNow();
      else if (used > told && Math.abs(Date.now() - told) >= TOUCH_MS) tell();
      used = Math.min(used, Date.now());
    };
    tabs.onmessage = () => (told = used = Date.now());
    for (const name of ACTIVITY) addEventListener(name, use, { capture: true, passive: true });
    const timer = setInterval(look, LOOK_MS);
    tell();
    return () => {
      clearInterval(timer);
      tabs.close();
      for (const name of ACTIVITY) removeEventListener(name, use, { capture: true });
    };
  }, [minutes]);
}
