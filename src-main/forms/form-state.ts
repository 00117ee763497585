import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { Notice } from '../../src-shared/operations/forms';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { type Guest, GuestFailure } from './guest';
import { Reactions } from './reactions';
import { type Layer, Slot } from './slot';

const NOTICE_LIMIT = 50;

/** The fields of an open form, and the way in which one change spreads through them. */
export class FormState {
  readonly slots = new Map<string, Slot>();
  readonly reactions = new Reactions<Guest>();
  /** The fields whose value or state may have changed since this was last emptied. */
  readonly touched = new Set<Slot>();
  /** The extensions that are taking part. */
  readonly guests = new Set<Guest>();
  /** The files of those that should be, and are not. */
  readonly failed = new Set<string>();
  notices: Notice[] = [];

  private readonly toPrune = new Set<Slot>();
  private readonly layersOf = new Map<Guest, [Slot, object][]>();
  /** What extensions have overwritten since the form was last at rest. */
  private journal: { guest: Guest; slot: Slot; input: Json }[] = [];

  constructor(
    readonly model: EntityModel,
    stored: Values | null,
  ) {
    for (const field of model.fields.values()) {
      const slot = new Slot(field, model.context, valueAt(stored ?? {}, field.key));
      slot.hold(stored ? slot.stored : (field.default ?? null));
      // From here on the field holds the value itself: a date, where the default was "today".
      if (!slot.unreadable) slot.hold(slot.held);
      this.slots.set(field.key, slot);
      this.touched.add(slot);
    }
  }

  slot(key: string): Slot {
    return this.slots.get(fieldOf(this.model, key).key) as Slot;
  }

  write(slot: Slot, input: Json, guest?: Guest): void {
    if (sameJson(slot.input, input)) return;
    if (guest) this.journal.push({ guest, slot, input: slot.input });
    slot.hold(input);
    this.changed(slot);
  }

  /** Adds to what `rule` says about a field. An extension's layers go when it fails. */
  override(slot: Slot, rule: object, change: Layer, guest?: Guest): void {
    const layer = slot.layers.get(rule);
    if (!layer && guest) this.layersOf.get(guest)?.push([slot, rule]);
    slot.layers.set(rule, { ...layer, ...change });
    if (change.options) this.toPrune.add(slot);
    this.changed(slot);
  }

  notify(notice: Notice): void {
    const known = this.notices.some((each) => each.level === notice.level && each.message === notice.message);
    if (!known && this.notices.length < NOTICE_LIMIT) this.notices.push(notice);
  }

  admit(guest: Guest): void {
    this.guests.add(guest);
    this.layersOf.set(guest, []);
  }

  /** Runs one of a guest's hooks. If it fails, the form carries on as if that guest had never been there. */
  attempt<T>(guest: Guest, hook: () => T): T | undefined {
    if (!this.guests.has(guest)) return undefined;
    try {
      return hook();
    } catch (error) {
      if (!(error instanceof GuestFailure)) throw error;
      this.dismiss(guest);
      return undefined;
    }
  }

  markFailed(file: string): void {
    this.failed.add(file);
    const message = `The extension ${file} is not working, so its rules are off. You can still save; the record will be marked unchecked.`;
    this.notify({ level: 'warning', message });
  }

  /** Runs handlers until none is due. `prune` drops the chosen options that no longer fit. */
  settle(prune = true): void {
    do {
      for (let next = this.reactions.next(); next; next = this.reactions.next()) this.attempt(next.owner, next.call);
      if (!prune) this.toPrune.clear();
    } while (this.pruneOne());
    this.reactions.settled();
    this.journal = [];
  }

  private changed(slot: Slot): void {
    this.touched.add(slot);
    this.reactions.changed(slot);
  }

  /** A hidden field waits, so that its value is still there if it is shown again with the same options. */
  private pruneOne(): boolean {
    for (const slot of this.toPrune) {
      if (!slot.visible) continue;
      this.toPrune.delete(slot);
      const codes = slot.codesIn(slot.held);
      const fitting = codes.filter((code) => slot.allows(code));
      if (fitting.length === codes.length) continue;
      this.write(slot, slot.type.choices?.fromCodes(fitting) ?? null);
      return true;
    }
    return false;
  }

  private dismiss(guest: Guest): void {
    this.guests.delete(guest);
    this.reactions.removeAllOf(guest);
    for (const [slot, rule] of this.layersOf.get(guest) ?? []) {
      slot.layers.delete(rule);
      this.changed(slot);
    }
    for (const entry of this.journal.toReversed()) if (entry.guest === guest) this.write(entry.slot, entry.input);
    guest.close();
    this.markFailed(guest.file);
  }
}
