import { type ReactNode, useEffect, useState } from 'react';
import { useAppState } from '../core/app-state';
import { call, onAppEvent } from '../core/call';
import { toastError } from '../parts/toast';
import { showDialog } from '../shell/dialog-store';
import { ImportProfileDialog } from './import-profile-dialog';

async function takeBundle(): Promise<File | null> {
  const bundle = await call('desktop.takeBundle', {});
  return bundle && new File([Uint8Array.from(atob(bundle.base64), (byte) => byte.charCodeAt(0))], bundle.fileName);
}

/** Starts the import of a bundle that was opened in the file manager, before the sign-in or after it. */
export function OpenedBundle(): ReactNode {
  const isOnThisComputer = useAppState().folder !== null;
  const [opened, setOpened] = useState<{ id: string; file: File } | null>(null);
  useEffect(() => {
    if (!isOnThisComputer) return undefined;
    const show = (file: File | null): void => {
      if (!file) return;
      showDialog(null);
      // A new dialog for each, so that trust in one file never passes to the next.
      setOpened({ id: crypto.randomUUID(), file });
    };
    const look = (): void => void takeBundle().then(show, toastError);
    look();
    return onAppEvent((event) => 'opened' in event && look());
  }, [isOnThisComputer]);
  return opened && <ImportProfileDialog key={opened.id} file={opened.file} onClose={() => setOpened(null)} />;
}
