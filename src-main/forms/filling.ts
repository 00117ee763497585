import type { Problem } from '../../src-shared/errors';
import { readRows } from '../../src-shared/fields/children';
import { Unreadable } from '../../src-shared/fields/field-type';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel } from '../profiles/entity-model';
import type { RecordNode } from './record-node';
import type { FormSession } from './session';
import type { Slot } from './slot';

/** A field that is computed once, as a time or a random draw is, cannot be computed again to the same value. */
const ONCE = { whole: /^\s*once\s*\(/, anywhere: /\bonce\s*\(/ };

const isOnce = ({ field, stored }: Slot, input: Json, form: RegExp): boolean =>
  field.compute !== undefined && stored === null && input !== null && form.test(field.compute);

/** Puts many values into a form, in form order and as if typed, and tells which of them the rules did not keep. */
export class Filling {
  private readonly filled: Slot[] = [];
  private readonly unknown: Problem[] = [];

  private constructor(
    private readonly session: FormSession,
    private readonly maySet: (slot: Slot, input: Json) => boolean,
    private readonly amends: boolean,
  ) {}

  /** Values from outside. A code, or what is computed once, may be given where there is none. Returns what the rules dropped or replaced. */
  static supply(session: FormSession, values: Values): Problem[] {
    const filling = new Filling(
      session,
      (slot, input) => slot.enabled || (slot.traits.isCode && slot.stored === null) || isOnce(slot, input, ONCE.whole),
      true,
    );
    filling.fill(session.root, values);
    return [...filling.unknown, ...filling.notKept(() => true)];
  }

  /**
   * What a form once held. Read-only fields come back too, and what is computed is computed again. The second
   * pass undoes what handlers did to earlier fields. Returns what the rules dropped of what can be typed.
   */
  static resume(session: FormSession, inputs: Values, node = session.root): Problem[] {
    const filling = new Filling(
      session,
      (slot, input) =>
        slot.enabled || (slot.field.mode === 'read_only' && !slot.field.compute) || isOnce(slot, input, ONCE.anywhere),
      false,
    );
    filling.fill(node, inputs);
    filling.fill(node, inputs);
    return filling.notKept((slot) => slot.enabled && slot.node.alive);
  }

  private fill(node: RecordNode, values: Values): void {
    for (const key of Object.keys(values)) {
      if (!node.slots.has(key))
        this.unknown.push({ field: key, message: `${entityLabel(node.model)} has no field ${quoted(key)} in use.` });
    }
    // A field that a later answer unlocks gets its turn afterwards.
    const locked: Slot[] = [];
    const triggered: Slot[] = [];
    for (const slot of node.slots.values()) {
      const { key, hasTrigger } = slot.traits;
      if (!Object.hasOwn(values, key)) continue;
      const value = values[key] ?? null;
      if (this.maySet(slot, value)) this.set(slot, value);
      else locked.push(slot);
      if (hasTrigger && value !== null) triggered.push(slot);
    }
    // So does one that a later answer's trigger has set.
    for (const slot of [...locked, ...triggered]) this.set(slot, valueAt(values, slot.field.key));
  }

  private set(slot: Slot, supplied: Json): void {
    const { session } = this;
    const input = this.amends && slot.type.amend ? slot.type.amend(slot.held, supplied) : slot.amongOffered(supplied);
    const rows = slot.traits.holdsRows && this.maySet(slot, input) ? readRows(input) : undefined;
    if (!rows || rows instanceof Unreadable) {
      this.note(slot, input);
      if (this.maySet(slot, input)) session.set(slot, input);
      return;
    }
    const nodes = session.form.arrange(
      slot,
      rows.map(({ id }) => id),
    );
    this.note(slot, slot.input);
    session.form.settle();
    nodes.forEach((node, index) => this.fill(node, rows[index]?.values ?? {}));
  }

  private note(slot: Slot, input: Json): void {
    if (slot.givenBy !== this) this.filled.push(slot);
    slot.givenBy = this;
    slot.given = input;
  }

  private notKept(counts: (slot: Slot) => boolean): Problem[] {
    const problems: Problem[] = [];
    for (const slot of this.filled) {
      const message = counts(slot) && whyNotKept(slot, slot.given);
      if (message) problems.push({ field: slot.address, message });
    }
    return problems;
  }
}

function whyNotKept(slot: Slot, input: Json): string | null {
  const wanted = slot.read(input);
  if (wanted instanceof Unreadable) return wanted.message;
  if (slot.traits.holdsRows && wanted !== null) {
    if (!slot.visible) return 'This field does not apply, given the other answers, so it cannot hold rows.';
    const isThere = (id: Json): boolean => slot.rows.some((row) => row.id === id);
    return [input].flat().every(isThere) || sameJson(input, slot.value) ? null : 'The rules do not keep these rows.';
  }
  // A blank leaves room for a rule to fill the field in, but cannot clear a locked one.
  if (wanted === null && (slot.enabled || slot.stored === null || !sameJson(slot.value, slot.stored))) return null;
  if (sameJson(wanted, slot.value)) return null;
  const text = (value: Json): string => quoted(slot.textOf(value));
  if (wanted === null) return 'This field cannot be cleared.';
  if (!slot.visible) return `This field does not apply, given the other answers, so it cannot hold ${text(wanted)}.`;
  if (slot.codesIn(wanted).some((code) => !slot.allows(code)))
    return `${text(wanted)} does not go with the other answers.`;
  if (slot.field.type === 'code') return `This record's code is ${text(slot.value)}, and cannot be changed.`;
  if (slot.value === null) return `The rules leave this field empty, so it cannot hold ${text(wanted)}.`;
  return `The rules make this ${text(slot.value)}, not ${text(wanted)}.`;
}
