import { useEffect, useRef, useState } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import type { Progress, Transfer } from '../../src-shared/operations/jobs';
import { sendFile } from '../core/transfer';

export interface Upload {
  /** Null unless a file is on its way. */
  progress: Progress | null;
  send(file: File): Promise<Transfer>;
  cancel(): void;
}

/** Hands files to the core, with progress. Leaving the screen cancels it. */
export function useUpload({ isSignedIn }: { isSignedIn: boolean }): Upload {
  const [progress, setProgress] = useState<Progress | null>(null);
  const isWanted = useRef(false);
  const cancel = (): void => void (isWanted.current = false);
  useEffect(() => cancel, []);
  const send = async (file: File): Promise<Transfer> => {
    isWanted.current = true;
    const onProgress = (done: number): boolean => {
      setProgress({ label: `Reading ${file.name}`, done, total: file.size });
      return isWanted.current;
    };
    const sent = await sendFile(file, { isSignedIn, onProgress }).finally(() => setProgress(null));
    if (!isWanted.current) throw new FieldstoneError('cancelled', 'It was cancelled.');
    return sent;
  };
  return { progress, send, cancel };
}
