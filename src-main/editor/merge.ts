import { rowsIn } from '../../src-shared/fields/children';
import { Unreadable } from '../../src-shared/fields/field-type';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { FieldConflict } from '../../src-shared/operations/forms';
import type { RecordNode } from '../forms/record-node';
import type { Slot } from '../forms/slot';
import type { EntityModel } from '../profiles/entity-model';

/** A computed value that follows from other rows is nobody's edit. */
function differ({ fields }: EntityModel, a: Values, b: Values): boolean {
  return [...fields.values()].some(({ key, compute }) => !compute && !sameJson(valueAt(a, key), valueAt(b, key)));
}

/** Joins a form's edits with those that someone else has saved since it was opened, field by field and row by row. */
export class Merge {
  /** The fields that both changed, each in its own way. */
  readonly conflicts: FieldConflict[] = [];

  /** `keepTheirs` has the addresses of the conflicts that go their way. */
  constructor(private readonly keepTheirs: string[]) {}

  /** What to type over `theirs` so that it holds both sets of edits. What a rule computes is left to be computed again. */
  inputs(node: RecordNode, theirs: Values): Values {
    const inputs: Values = {};
    for (const [key, slot] of node.slots) {
      const their = valueAt(theirs, key);
      const input = slot.field.type === 'children' ? this.rows(slot, their) : this.field(slot, their);
      if (input !== undefined) inputs[key] = input;
    }
    return inputs;
  }

  private field(slot: Slot, theirs: Json): Json | undefined {
    const { stored, input } = slot;
    const mine = slot.read(input);
    const isMine = slot.enabled && slot.visible && (mine instanceof Unreadable || !sameJson(mine, stored));
    // Their edit is named too, so that it is missed if the rules drop it.
    if (!isMine) return sameJson(theirs, stored) ? undefined : theirs;
    if (sameJson(theirs, stored) || (!(mine instanceof Unreadable) && sameJson(mine, theirs))) return input;
    const joined = mine instanceof Unreadable ? undefined : slot.type.merge?.(stored, mine, theirs);
    if (joined !== undefined) return joined;
    this.conflicts.push({
      address: slot.address,
      label: slot.title,
      mine: slot.textOf(input),
      theirs: slot.textOf(theirs),
    });
    return this.keepTheirs.includes(slot.address) ? theirs : input;
  }

  /** A row that one side removed and the other edited stays. */
  private rows(slot: Slot, theirValue: Json): Json {
    const [base, theirs] = [slot.stored, theirValue].map(
      (value) => new Map(rowsIn(value).map(({ id, values }) => [id, values])),
    );
    const rows = slot.rows.flatMap((row): Json[] => {
      const their = theirs?.get(row.id);
      if (their) return [{ id: row.id, values: this.inputs(row, their) }];
      return row.stored && !differ(row.model, row.values(), row.stored) ? [] : [{ id: row.id, values: row.inputs() }];
    });
    const rowModel = slot.field.type === 'children' && slot.node.model.related(slot.field.entity);
    for (const [id, values] of theirs ?? []) {
      const was = base?.get(id);
      const isNews = !was || !rowModel || differ(rowModel, values, was);
      if (isNews && !slot.rows.some((row) => row.id === id)) rows.push({ id, values: {} });
    }
    return rows.length > 0 ? rows : null;
  }
}
