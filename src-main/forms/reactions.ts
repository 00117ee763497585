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
  isDue: boolean;
  /** While it is due: the run that set it off. */
  cause: Run<Owner> | undefined;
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

/** Up to this many handlers, looking through them all costs less than an index does. */
const FEW = 16;

/** The queue of change handlers. They run one after another, never one inside another, and only for a real change. */
export class Reactions<Owner> {
  private all: Entry<Owner>[] = [];
  private bySlot: Map<Slot, Entry<Owner>[]> | undefined;
  private due: Entry<Owner>[] = [];
  private latest: Run<Owner> | undefined;

  add({ owner, slot, run, runaway }: Listener<Owner>): void {
    const entry = { owner, slot, run, runaway, seen: slot.value, forced: false, isDue: false, cause: undefined };
    this.all.push(entry);
    if (this.bySlot) this.index(entry);
    else if (this.all.length > FEW) for (const each of this.all) this.index(each);
  }

  removeAllOf(owner: Owner): void {
    const stays = (entry: Entry<Owner>): boolean => entry.owner !== owner;
    for (const { slot } of this.all.filter((entry) => !stays(entry)))
      this.bySlot?.set(slot, this.bySlot.get(slot)?.filter(stays) ?? []);
    this.all = this.all.filter(stays);
    this.due = this.due.filter(stays);
  }

  changed(slot: Slot): void {
    for (const entry of this.bySlot ? (this.bySlot.get(slot) ?? []) : this.all)
      if (entry.slot === slot) this.enqueue(entry);
  }

  /** Makes each of their handlers due once, in the order in which they were added. */
  fireAllOf(owners: readonly Owner[]): void {
    if (this.due.length > 0) this.due = this.due.filter((entry) => (entry.isDue = !owners.includes(entry.owner)));
    for (const entry of this.all) {
      if (!owners.includes(entry.owner)) continue;
      entry.forced = true;
      this.enqueue(entry);
    }
  }

  /** The next handler to run, ready to call. */
  next(): { owner: Owner; call(): void } | undefined {
    while (this.due.length > 0) {
      const entry = this.due.shift() as Entry<Owner>;
      entry.isDue = false;
      const { value } = entry.slot;
      if (!entry.forced && sameJson(value, entry.seen)) continue;
      const previous = entry.forced ? value : entry.seen;
      this.latest = { entry, cause: entry.cause };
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
    return this.due.length === 0 && this.latest === undefined;
  }

  /** The form has come to rest. */
  settled(): void {
    this.latest = undefined;
  }

  private index(entry: Entry<Owner>): void {
    this.bySlot ??= new Map();
    if (!this.bySlot.get(entry.slot)?.push(entry)) this.bySlot.set(entry.slot, [entry]);
  }

  private enqueue(entry: Entry<Owner>): void {
    if (!entry.isDue) this.due.push(entry);
    entry.isDue = true;
    entry.cause = this.latest;
  }
}
