import { type Json, sameJson } from '../../src-shared/json';
import type { Slot } from './slot';

/** No sound handler is set off this often by its own doing. */
const ROUND_LIMIT = 20;

export interface Listener<Owner> {
  owner: Owner;
  slot: Slot;
  run: (value: Json, previous: Json) => void;
  /** Called in place of `run` when handlers keep triggering each other. */
  runaway: () => void;
}

interface Entry<Owner> extends Listener<Owner> {
  seen: Json;
  /** It runs even though its value has not changed. */
  forced: boolean;
}

/** A handler's run, and the run that set it off. */
interface Run<Owner> {
  entry: Entry<Owner>;
  cause: Run<Owner> | undefined;
}

/** Only a handler that is part of a loop is to blame for it, not one that merely watches. */
function rounds<Owner>(run: Run<Owner>): number {
  let count = 0;
  for (let { cause } = run; cause; { cause } = cause) if (cause.entry === run.entry) count += 1;
  return count;
}

/** The queue of change handlers. They run one after another, never one inside another, and only for a real change. */
export class Reactions<Owner> {
  private readonly bySlot = new Map<Slot, Set<Entry<Owner>>>();
  private readonly all = new Set<Entry<Owner>>();
  /** Each with its cause. */
  private readonly due = new Map<Entry<Owner>, Run<Owner> | undefined>();
  private latest: Run<Owner> | undefined;

  add(listener: Listener<Owner>): void {
    const { owner, slot, run, runaway } = listener;
    const entry = { owner, slot, run, runaway, seen: slot.value, forced: false };
    this.all.add(entry);
    this.bySlot.set(entry.slot, (this.bySlot.get(entry.slot) ?? new Set()).add(entry));
  }

  removeAllOf(owner: Owner): void {
    for (const entry of this.all) {
      if (entry.owner !== owner) continue;
      this.all.delete(entry);
      this.due.delete(entry);
      this.bySlot.get(entry.slot)?.delete(entry);
    }
  }

  changed(slot: Slot): void {
    const entries = this.bySlot.size > 0 && this.bySlot.get(slot);
    if (entries) for (const entry of entries) this.due.set(entry, this.latest);
  }

  /** Makes each of their handlers due once, in the order in which they were added. */
  fireAllOf(owners: ReadonlySet<Owner>): void {
    if (owners.size === 0) return;
    for (const entry of this.all) {
      if (!owners.has(entry.owner)) continue;
      entry.forced = true;
      this.due.delete(entry);
      this.due.set(entry, this.latest);
    }
  }

  /** The next handler to run, ready to call. */
  next(): { owner: Owner; call(): void } | undefined {
    if (this.due.size === 0) return undefined;
    for (const [entry, cause] of this.due) {
      this.due.delete(entry);
      const { value } = entry.slot;
      if (!entry.forced && sameJson(value, entry.seen)) continue;
      const previous = entry.forced ? value : entry.seen;
      this.latest = { entry, cause };
      const loops = rounds(this.latest) >= ROUND_LIMIT;
      entry.seen = value;
      entry.forced = false;
      return {
        owner: entry.owner,
        call: () => (loops ? entry.runaway() : entry.run(value, previous)),
      };
    }
    return undefined;
  }

  get isIdle(): boolean {
    return this.due.size === 0 && this.latest === undefined;
  }

  /** The form has come to rest. */
  settled(): void {
    this.latest = undefined;
  }
}
