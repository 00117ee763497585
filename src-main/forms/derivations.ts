import type { Slot } from './slot';

/** Beyond this, a chain of rules is left to the queue, which needs no stack. */
const PULL_DEPTH = 100;
/** Rows that compute from each other in a circle never settle, and stop after this many runs of one rule. */
const RUN_LIMIT = 1000;

/** A rule that follows from other fields. It learns which by noting what it reads. */
export interface Derivation {
  run(): void;
  alive(): boolean;
  reads: Set<Slot>;
  /** The flush in which it last ran, and how often it ran in that one. */
  flush: number;
  runs: number;
}

/** Runs a rule again only when a field that it read has changed. */
export class Derivations {
  // Many forms have no such rule, and an import opens a form for every row.
  private due: Set<Derivation> | undefined;
  private readers: Map<Slot, Set<Derivation>> | undefined;
  private writers: Map<Slot, Derivation[]> | undefined;
  private readonly running: Derivation[] = [];
  private flushes = 0;

  /** `decides` are the fields whose value the rule can change, so that it runs before they are read. */
  add(rule: Pick<Derivation, 'run' | 'alive'>, decides: Slot[] = []): void {
    const derivation = { run: rule.run, alive: rule.alive, reads: new Set<Slot>(), flush: 0, runs: 0 };
    for (const slot of decides) (this.writers ??= new Map()).set(slot, [...(this.writers.get(slot) ?? []), derivation]);
    (this.due ??= new Set()).add(derivation);
  }

  /** Call it from a running rule, before it looks at a field. */
  read(slot: Slot): Slot {
    if (this.running.length < PULL_DEPTH)
      for (const writer of this.writers?.get(slot) ?? []) if (this.due?.has(writer)) this.run(writer);
    const reader = this.running.at(-1);
    if (reader && !reader.reads.has(slot)) {
      reader.reads.add(slot);
      this.readers ??= new Map();
      this.readers.set(slot, (this.readers.get(slot) ?? new Set()).add(reader));
    }
    return slot;
  }

  changed(slot: Slot): void {
    const readers = this.readers?.get(slot);
    if (readers) for (const reader of readers) this.due?.add(reader);
  }

  get isIdle(): boolean {
    return !this.due?.size;
  }

  flush(): void {
    this.flushes += 1;
    if (!this.isIdle) for (const derivation of this.due ?? []) this.run(derivation);
  }

  private run(derivation: Derivation): void {
    this.due?.delete(derivation);
    derivation.runs = derivation.flush === this.flushes ? derivation.runs + 1 : 1;
    derivation.flush = this.flushes;
    if (derivation.runs > RUN_LIMIT) return;
    for (const slot of derivation.reads) this.readers?.get(slot)?.delete(derivation);
    derivation.reads.clear();
    if (!derivation.alive()) return;
    this.running.push(derivation);
    try {
      derivation.run();
    } finally {
      this.running.pop();
    }
  }
}
