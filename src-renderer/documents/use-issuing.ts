import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { Way } from '../../src-shared/documents/issued';
import { FieldstoneError } from '../../src-shared/errors';
import type { Progress, Transfer } from '../../src-shared/operations/jobs';
import { call } from '../core/call';
import { saveFile } from '../core/transfer';
import { wasCancelled } from '../core/use-job';
import { printPdf } from './print-pdf';

export interface Issuing {
  issue(file: Transfer, way: Way): void;
  cancel(): void;
  /** Null while nothing is being issued. */
  progress: Progress | null;
  error: Error | null;
}

/** Prints or saves a document. It is noted in its records' history first, so that none leaves the app unnoted. */
export function useIssuing(onDone: (way: Way) => void): Issuing {
  const job = useRef<string | null>(null);
  const [progress, setProgress] = useState<Progress | null>(null);
  const cancel = (): void => {
    if (job.current) call('jobs.cancel', { job: job.current }).catch(() => {});
    job.current = null;
  };
  useEffect(() => cancel, []);
  const { mutate, error } = useMutation({
    async mutationFn({ file, way }: { file: Transfer; way: Way }) {
      const own = crypto.randomUUID();
      job.current = own;
      const report = (label: string, done: number, total: number | null): void => {
        if (job.current !== own) throw new FieldstoneError('cancelled', 'It was cancelled.');
        setProgress({ label, done, total });
      };
      const note = (): Promise<unknown> => {
        report('Noting it in the history', 0, null);
        return call('documents.issue', { file, way, job: own });
      };
      if (way === 'saved') return note().then(() => saveFile(file));
      report('Preparing the pages', 0, null);
      await printPdf(file, {
        onPage: (done, total) => report('Preparing the pages', done, total),
        onReady: () => note().then(() => setProgress({ label: 'Printing', done: 0, total: null })),
      });
    },
    onSuccess: (_nothing, { way }) => onDone(way),
    onSettled: () => setProgress(null),
  });
  return { issue: (file, way) => mutate({ file, way }), cancel, progress, error: wasCancelled(error) ? null : error };
}
