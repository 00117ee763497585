import type { Problem } from '../../src-shared/errors';
import { Unreadable } from '../../src-shared/fields/field-type';
import { textOf } from '../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import { entityLabel } from '../profiles/entity-model';
import type { FormSession } from './session';
import type { Slot } from './slot';

/** Sets values in form order, as if typed. Returns a problem for each one that the rules dropped or replaced. */
export function supply(session: FormSession, values: Values): Problem[] {
  const { model } = session;
  const unknown = Object.keys(values).filter((key) => !model.fields.has(key));
  const supplied = [...session.slots].filter((slot) => Object.hasOwn(values, slot.field.key));
  const set = ({ field }: Slot): void => session.set(field.key, valueAt(values, field.key));

  // A field that a later answer unlocks gets its turn afterwards.
  const locked: Slot[] = [];
  for (const slot of supplied) {
    if (slot.enabled) set(slot);
    else locked.push(slot);
  }
  locked.forEach(set);

  return [
    ...unknown.map((key) => ({ field: key, message: `${entityLabel(model)} has no field ${quoted(key)} in use.` })),
    ...notKept(session, values),
  ];
}

/** A problem for each of `values` that its field does not hold now. */
export function notKept(session: FormSession, values: Values, counts: (slot: Slot) => boolean = () => true): Problem[] {
  return [...session.slots].flatMap((slot) => {
    const { key } = slot.field;
    const message = Object.hasOwn(values, key) && counts(slot) && whyNotKept(session, slot, valueAt(values, key));
    return message ? [{ field: key, message }] : [];
  });
}

function whyNotKept({ model }: FormSession, slot: Slot, input: Json): string | null {
  const wanted = slot.read(input);
  if (wanted instanceof Unreadable) return wanted.message;
  // A blank leaves room for a rule to fill the field in, but cannot clear a locked one.
  if (wanted === null && (slot.enabled || slot.stored === null || !sameJson(slot.value, slot.stored))) return null;
  if (sameJson(wanted, slot.value)) return null;
  const text = (value: Json): string => quoted(textOf(value, slot.field, model.context));
  if (wanted === null) return 'This field cannot be cleared.';
  if (!slot.visible) return `This field does not apply, given the other answers, so it cannot hold ${text(wanted)}.`;
  if (slot.codesIn(wanted).some((code) => !slot.allows(code)))
    return `${text(wanted)} does not go with the other answers.`;
  if (slot.value === null) return `The rules leave this field empty, so it cannot hold ${text(wanted)}.`;
  return `The rules make this ${text(slot.value)}, not ${text(wanted)}.`;
}
