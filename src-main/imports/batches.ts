import { setImmediate as breathe } from 'node:timers/promises';
import type { Cell } from '../tables/cell';
import type { TableRow } from '../tables/table';
import type { Judge, Verdict } from './judge';
import type { JudgeThread } from './judge-thread';
import { type PackedRows, packRows, unpackRows } from './packed-rows';

const BATCH_ROWS = 500;
/** Enough to keep the other thread busy while this one writes. */
const THREAD_LOAD = 12;
const MOST_AHEAD = 30;
/** Judging here too means compiling the forms' code a second time, which a short wait does not repay. */
const PATIENCE_MS = 250;

export interface Batch {
  /** Each row's number in the file. */
  numbers: number[];
  rows(): TableRow[];
  /** Empty where every row needs a real save. */
  verdicts: Verdict[];
}

export interface Judges {
  own: Judge | undefined;
  thread: JudgeThread | undefined;
  /** Runs work that calls extensions. */
  guarded<T>(work: () => T): T;
}

/** A batch waits packed, since the collector would copy each of its cells again and again. */
interface Waiting {
  numbers: number[];
  cells: PackedRows;
  /** Undefined while the other thread has it. */
  verdicts?: PackedRows;
}

function opened({ numbers, cells, verdicts }: Waiting): Batch {
  return {
    numbers,
    rows: () => unpackRows<Cell[]>(cells).map((each, index) => ({ number: numbers[index] ?? 0, cells: each })),
    verdicts: verdicts ? unpackRows(verdicts) : [],
  };
}

/**
 * The rows in batches, in order, each with its verdicts. The other thread judges all it can. This one, which also
 * writes, judges a batch only when it would otherwise wait long.
 */
export async function* batchesOf(rows: Iterable<TableRow>, { own, thread, guarded }: Judges): AsyncGenerator<Batch> {
  const source = rows[Symbol.iterator]();
  const queue: Waiting[] = [];
  let [isExhausted, waited] = [false, 0];
  const read = (): { numbers: number[]; cells: Cell[][] } => {
    const [numbers, cells]: [number[], Cell[][]] = [[], []];
    while (!isExhausted && numbers.length < BATCH_ROWS) {
      const next = source.next();
      if (next.done) isExhausted = true;
      else numbers[cells.push(next.value.cells) - 1] = next.value.number;
    }
    return { numbers, cells };
  };

  try {
    while (!isExhausted || queue.length > 0) {
      while (thread && thread.load < THREAD_LOAD && queue.length < MOST_AHEAD && !isExhausted) {
        const { numbers, cells } = read();
        const batch: Waiting = { numbers, cells: packRows(cells) };
        queue.push(batch);
        thread.take(batch.cells, (verdicts) => (batch.verdicts = verdicts ?? packRows([])));
      }
      const [head] = queue;
      const mayJudge = !thread || thread.isRetired || waited >= PATIENCE_MS;
      if (head?.verdicts) {
        queue.shift();
        if (head.numbers.length > 0) yield opened(head);
        // Signals, such as Ctrl+C, are heard only between turns.
        await breathe();
      } else if (mayJudge && !isExhausted && queue.length < 2 * MOST_AHEAD) {
        const { numbers, cells } = read();
        const verdicts = own && !own.isUseless ? guarded(() => own.verdicts(cells)) : [];
        queue.push({ numbers, cells: packRows(cells), verdicts: packRows(verdicts) });
      } else {
        const since = performance.now();
        await thread?.next();
        waited += performance.now() - since;
      }
    }
  } finally {
    source.return?.();
  }
}
