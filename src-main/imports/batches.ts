import { setImmediate as breathe } from 'node:timers/promises';
import type { TableRow } from '../tables/table';
import type { Judge, Verdict } from './judge';
import type { JudgeThread } from './judge-thread';

const BATCH_ROWS = 500;
/** Enough to keep the other thread busy while this one writes. */
const THREAD_LOAD = 6;
const MOST_AHEAD = 10;

export interface Batch {
  rows: TableRow[];
  /** Undefined while the other thread has it. Empty where every row needs a real save. */
  verdicts: Verdict[] | undefined;
}

export interface Judges {
  own: Judge | undefined;
  thread: JudgeThread | undefined;
  /** Runs work that calls extensions. */
  guarded<T>(work: () => T): T;
}

/**
 * The rows in batches, in order, each with its verdicts. The other thread judges all it can. This one, which also
 * writes, judges a batch only when it would otherwise wait.
 */
export async function* batchesOf(
  rows: Iterable<TableRow>,
  { own, thread, guarded }: Judges,
): AsyncGenerator<Batch & { verdicts: Verdict[] }> {
  const source = rows[Symbol.iterator]();
  const queue: Batch[] = [];
  let isExhausted = false;
  const read = (): Batch | undefined => {
    const batch: Batch = { rows: [], verdicts: undefined };
    while (!isExhausted && batch.rows.length < BATCH_ROWS) {
      const next = source.next();
      if (next.done) isExhausted = true;
      else batch.rows.push(next.value);
    }
    return batch.rows.length > 0 && queue.push(batch) ? batch : undefined;
  };
  const cellsOf = (batch: Batch): TableRow['cells'][] => batch.rows.map(({ cells }) => cells);

  try {
    while (!isExhausted || queue.length > 0) {
      while (thread && thread.load < THREAD_LOAD && queue.length < MOST_AHEAD && !isExhausted) {
        const batch = read();
        if (batch) thread.take(cellsOf(batch), (verdicts) => (batch.verdicts = verdicts ?? []));
      }
      const [head] = queue;
      if (head?.verdicts) {
        queue.shift();
        yield { rows: head.rows, verdicts: head.verdicts };
        // Signals, such as Ctrl+C, are heard only between turns.
        await breathe();
      } else if (!isExhausted && queue.length < 2 * MOST_AHEAD) {
        const batch = read();
        if (batch) batch.verdicts = own && !own.isUseless ? guarded(() => own.verdicts(cellsOf(batch))) : [];
      } else if (head) await thread?.next();
    }
  } finally {
    source.return?.();
  }
}
