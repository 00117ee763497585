import type { UseMutationResult } from '@tanstack/react-query';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import type { Progress } from '../../src-shared/operations/jobs';
import type { InputOf, JobName, OutputOf } from '../../src-shared/operations/table';
import { call, useAppEvent } from './call';

export type JobInput<N extends JobName> = Omit<InputOf<N>, 'job'>;

export type Job<N extends JobName> = Pick<
  UseMutationResult<OutputOf<N>, Error, JobInput<N>>,
  'mutate' | 'data' | 'error' | 'isPending' | 'reset'
> & { progress: Progress | null; cancel(): void };

export const wasCancelled = (error: unknown): boolean => error instanceof FieldstoneError && error.code === 'cancelled';

/** Long work with progress. Starting it again, or leaving the screen, cancels it. Being cancelled is no error. */
export function useJob<N extends JobName>(name: N, onDone?: (result: OutputOf<N>) => void): Job<N> {
  const current = useRef<string | null>(null);
  const [progress, setProgress] = useState<Progress | null>(null);
  const cancel = (): void => {
    if (current.current) call('jobs.cancel', { job: current.current }).catch(() => {});
  };
  useAppEvent((event) => {
    if ('job' in event && event.job === current.current) setProgress(event.progress);
  });
  useEffect(() => cancel, []);
  const { mutate, data, error, isPending, reset } = useMutation<OutputOf<N>, Error, JobInput<N>>({
    mutationFn(input) {
      cancel();
      const job = crypto.randomUUID();
      current.current = job;
      setProgress(null);
      return call(name, { ...input, job } as InputOf<N>).finally(() => {
        if (current.current === job) current.current = null;
      });
    },
    onSuccess: (result) => onDone?.(result),
  });
  return { mutate, data, error: wasCancelled(error) ? null : error, isPending, reset, progress, cancel };
}
