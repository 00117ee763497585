import type { Problem } from '../../../src-shared/errors';
import { toMoment, toText, toYesNo } from '../../../src-shared/expressions/convert';
import { rowsIn } from '../../../src-shared/fields/children';
import { KEYS_FIELD } from '../../../src-shared/fields/keys';
import { answerOf, fitValue, isBlank } from '../../../src-shared/fields/values';
import { type Json, sameJson, valueAt, type Values } from '../../../src-shared/json';
import { Filling } from '../../forms/filling';
import type { RecordNode } from '../../forms/record-node';
import type { FormSession } from '../../forms/session';
import type { Slot } from '../../forms/slot';
import { isAwaited } from './awaited';
import { codesFor } from './choices';

/** A spreadsheet keeps 15 digits, and each engine loses a few more along the way. */
const AGREEMENT = 1e-9;
const AWAITED = {};

const isUnanswered = (values: Values): boolean =>
  Object.entries(values).every(
    ([key, value]) =>
      key === KEYS_FIELD ||
      isBlank(value) ||
      (Array.isArray(value) && rowsIn(value).length > 0 && rowsIn(value).every((row) => isUnanswered(row.values))),
  );

/** Whether the phone's result is the rules' own, as another engine writes it. */
function agrees({ field, value, node, visible }: Slot, given: Json): boolean {
  if (typeof given === 'object' || !visible) return false;
  const { context } = node.model;
  const [theirs, ours] = [String(given).trim(), toText(answerOf(value, field, context))];
  if (value === null) return /^(?:NaN|-?Infinity|Invalid Date)$/.test(theirs);
  const number = Number(theirs);
  if (theirs !== '' && Number.isFinite(number)) {
    if (
      Math.abs(number - Number(ours)) <=
      AGREEMENT * (Number.isInteger(number) && Number.isInteger(Number(ours)) ? 0 : Math.max(1, Math.abs(number)))
    )
      return true;
    if (sameJson(fitValue(number, field, context), value)) return true;
  }
  if (/^(?:true|false)$/i.test(ours)) return toYesNo(theirs) === toYesNo(ours);
  const day = (text: string): string | undefined =>
    /^\d{4}-\d\d-\d\d/.test(text)
      ? toMoment(text.replace(/T00:00:00(?:\.0+)?(?:Z|[+-][\d:]+)?$/, ''))?.toStored()
      : undefined;
  return (
    (day(theirs) !== undefined && day(theirs) === day(ours)) ||
    theirs.replaceAll('_', ' ') === ours.replaceAll('_', ' ')
  );
}

/** Each field that was given a value, with the values that it is among. */
function* givenIn(node: RecordNode, values: Values): Generator<[Slot, Values]> {
  for (const [key, slot] of node.slots) {
    if (!Object.hasOwn(values, key)) continue;
    yield [slot, values];
    const rows = slot.rows.length > 0 ? rowsIn(valueAt(values, key)) : [];
    for (const [index, row] of slot.rows.entries()) yield* givenIn(row, rows[index]?.values ?? {});
  }
}

/** Puts a code in the place of each label that several options have, and only one of those on offer. */
function settleLabels(given: [Slot, Values][]): boolean {
  let isSettled = false;
  for (const [slot, values] of given) {
    const { field, type, node } = slot;
    if (!type.choices) continue;
    const index = node.model.context.options(type.choices.lookup(field));
    const settle = (text: Json): Json => {
      const codes = typeof text === 'string' && !index.get(text) ? codesFor(text, index, true) : [];
      const [code, other] = codes.filter((each) => slot.allows(each));
      return code !== undefined && other === undefined ? code : text;
    };
    const input = valueAt(values, field.key);
    values[field.key] = Array.isArray(input) ? input.map(settle) : settle(input);
    isSettled ||= !sameJson(input, valueAt(values, field.key));
  }
  return isSettled;
}

/** `Filling.supply` for a submission. It returns only what the rules truly disagree with. */
export function supplySubmission(session: FormSession, submitted: Values): Problem[] {
  const values = structuredClone(submitted);
  let dropped = Filling.supply(session, values);
  while (dropped.length > 0 && settleLabels([...givenIn(session.root, values)]))
    dropped = Filling.supply(session, values);
  for (const node of session.root.tree()) {
    const keys = { [KEYS_FIELD]: node.slot(KEYS_FIELD).value };
    for (const slot of keys[KEYS_FIELD] === null ? [] : node.slots.values())
      if (isAwaited(keys, slot.field.key)) session.form.override(slot, AWAITED, { required: false });
  }
  if (dropped.length === 0) return dropped;
  const excused = [...givenIn(session.root, values)].flatMap(([slot, own]) => {
    const input = valueAt(own, slot.field.key);
    // Enketo sends one blank row for a repeat that did not apply.
    const isBlankRow =
      slot.field.type === 'children' && !slot.visible && rowsIn(input).every((row) => isUnanswered(row.values));
    // A blank says only that the phone worked nothing out.
    return isBlankRow || (input === null && !slot.enabled) || (slot.field.compute && agrees(slot, input))
      ? slot.address
      : [];
  });
  const advice = 'Export the submissions with XML values, and not with labels.';
  return dropped
    .filter(({ field }) => !excused.includes(field ?? ''))
    .map(({ field, message }) => ({
      field,
      message: message.replace(/Give its code\.$/, advice),
    }));
}
