import { useEffect, useEffectEvent, useState } from 'react';
import type { Question } from '../../src-shared/operations/imports';
import type { OutputOf } from '../../src-shared/operations/table';
import { type Job, type JobInput, useJob } from '../core/use-job';

type Reader = 'imports.preview' | 'imports.draftEntity';

export interface Reading<N extends Reader> {
  job: Job<N>;
  /** The latest result, which stays while the next is worked out. */
  last: OutputOf<N> | undefined;
  /** It is for the present input. */
  isCurrent: boolean;
  /** Every question so far, so that an answer can still be changed. */
  asked: Question[];
}

export const questionKey = ({ setting, column }: Question): string => `${setting} ${column}`;

/** Reads the file again whenever `input` changes. */
export function useReading<N extends Reader>(name: N, input: JobInput<N> | null): Reading<N> {
  const key = JSON.stringify(input);
  const [state, setState] = useState<{ last?: OutputOf<N>; key?: string; asked: Question[] }>({ asked: [] });
  const job = useJob(name, (result, given) =>
    setState(({ last, asked }) => {
      const { questions, sheet, guesses = [] } = result as OutputOf<Reader> & { guesses?: Question[] };
      const earlier =
        (last as OutputOf<Reader> | undefined)?.sheet === sheet
          ? asked
          : asked.filter(({ setting }) => setting === 'encoding');
      const all = new Map(
        [...earlier.filter(({ setting }) => setting !== 'map'), ...guesses, ...questions].map((each) => [
          questionKey(each),
          each,
        ]),
      );
      return { last: result, key: JSON.stringify(given), asked: [...all.values()] };
    }),
  );
  const read = useEffectEvent(() => input && job.mutate(input));
  useEffect(() => void read(), [key]);
  return { job, last: state.last, isCurrent: state.key === key && !job.isPending && !job.error, asked: state.asked };
}
