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
  'mutate' | 'mutateAsync' | 'data' | 'error' | 'isPending' | 'reset'
> & { progress: Progress | null; isCancelled: boolean; cancel(): void };

export const wasCancelled = (error: unknown): boolean => error instanceof FieldstoneError && error.code === 'cancelled';

/** Long work with progress. Starting it again, or leaving the screen, cancels it. Being cancelled is no error. */
export function useJob<N extends JobName>(
  name: N,
  onDone?: (result: OutputOf<N>, input: JobInput<N>) => void,
  { onLeft }: { /** The screen was left, and that stopped the work. */ onLeft?(): void } = {},
): Job<N> {
  const current = useRef<{ job: string; input: JobInput<N>; isRunning: boolean } | null>(null);
  const isShown = useRef(true);
  const [progress, setProgress] = useState<Progress | null>(null);
  const cancel = (): void => {
    if (current.current?.isRunning) call('jobs.cancel', { job: current.current.job }).catch(() => {});
  };
  useAppEvent((event) => {
    if ('job' in event && event.job === current.current?.job) setProgress(event.progress);
  });
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
      cancel();
    };
  }, []);
  const { mutate, mutateAsync, data, error, isPending, reset } = useMutation<OutputOf<N>, Error, JobInput<N>>({
    mutationFn(input) {
      cancel();
      const run = { job: crypto.randomUUID(), input, isRunning: true };
      current.current = run;
      setProgress(null);
      return call(name, { ...input, job: run.job } as InputOf<N>).finally(() => (run.isRunning = false));
    },
    // One that ended before it could be cancelled must not overwrite its successor.
    onSuccess: (result, input) => void (current.current?.input === input && onDone?.(result, input)),
    onError: (failure) => void (!isShown.current && wasCancelled(failure) && onLeft?.()),
  });
  const isCancelled = wasCancelled(error);
  return {
    mutate,
    mutateAsync,
    data,
    error: isCancelled ? null : error,
    isPending,
    isCancelled,
    reset,
    progress,
    cancel,
  };
}
