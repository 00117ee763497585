import { useEffect } from 'react';
import { toast } from '../parts/toast';

const KEY = 'restored';

/** Leaves word for the page that follows a restore. */
export function noteRestore(isUnderWay: boolean): void {
  if (isUnderWay) sessionStorage.setItem(KEY, 'yes');
  else sessionStorage.removeItem(KEY);
}

export function useRestoreNotice(): void {
  useEffect(() => {
    if (sessionStorage.getItem(KEY) === null) return;
    noteRestore(false);
    toast({ level: 'info', message: 'The backup has been restored.' });
  }, []);
}
