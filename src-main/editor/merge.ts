import { Unreadable } from '../../src-shared/fields/field-type';
import { diffValues, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { FieldConflict, Notice } from '../../src-shared/operations/forms';
import type { FormSession } from '../forms/session';
import { notKept } from '../forms/supply';
import type { OpenForm } from './open-form';

export interface Merge {
  /** What this form changed, as typed. What a rule computes is left to be computed again. */
  mine: Values;
  /** What the other save changed. */
  theirs: Values;
  /** The fields that both changed, each in its own way. */
  conflicts: FieldConflict[];
}

/** Compares a form with the record as someone else has saved it since. */
export function compareEdits(form: OpenForm, current: Values): Merge {
  const { session, base } = form;
  const theirs = diffValues(base.values, current);
  const mine: Values = {};
  const conflicts: FieldConflict[] = [];
  for (const [key, input] of Object.entries(form.edits)) {
    const slot = session.slot(key);
    const value = slot.read(input);
    if (!slot.enabled || !slot.visible) continue;
    if (!(value instanceof Unreadable) && sameJson(value, valueAt(base.values, key))) continue;
    mine[key] = input;
    const agreed = !(value instanceof Unreadable) && sameJson(value, valueAt(theirs, key));
    if (Object.hasOwn(theirs, key) && !agreed) conflicts.push({ key, mine: input, theirs: valueAt(theirs, key) });
  }
  return { mine, theirs, conflicts };
}

/** Each edit may be sound alone, and yet the rules drop one of them when they meet. The user must see that. */
export function casualties(session: FormSession, edits: Values): Notice[] {
  return notKept(session, edits, (slot) => slot.enabled).map(({ field, message }) => ({
    level: 'warning',
    message: `Someone else changed this record too. ${session.slot(field ?? '').label}: ${message} Check the form, and save again.`,
  }));
}
