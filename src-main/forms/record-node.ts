import type { Stamp } from '../../src-shared/fields/field-type';
import { valueAt, type Values } from '../../src-shared/json';
import { type EntityModel, fieldOf, rowFieldsOf } from '../profiles/entity-model';
import { Slot } from './slot';
import { layoutOf } from './traits';

/** A record's fields by key, in form order. All records of an entity share the index. */
class Slots {
  constructor(
    private readonly all: readonly Slot[],
    private readonly places: ReadonlyMap<string, number>,
  ) {}

  get(key: string): Slot | undefined {
    const place = this.places.get(key);
    return place === undefined ? undefined : this.all[place];
  }

  has(key: string): boolean {
    return this.places.has(key);
  }

  values(): readonly Slot[] {
    return this.all;
  }

  *[Symbol.iterator](): Iterator<[string, Slot]> {
    for (const slot of this.all) yield [slot.traits.key, slot];
  }
}

/** One record of an open form: the form's own, or a row of child records. */
export class RecordNode {
  readonly slots: Slots;
  /** False once the row has been taken out of the form. */
  alive = true;

  constructor(
    readonly model: EntityModel,
    readonly id: string,
    /** Its values with those of its rows, or null for a new record. */
    readonly stored: Values | null,
    /** For a row: the field that it is in. */
    readonly holder: Slot | undefined,
  ) {
    const { traits, places } = layoutOf(model);
    this.slots = new Slots(
      traits.map((each) => new Slot(this, each, stored && valueAt(stored, each.key))),
      places,
    );
  }

  slot(key: string): Slot {
    return this.slots.get(key) ?? this.slot(fieldOf(this.model, key).key);
  }

  /** Itself and its rows at any depth, the rows first. Rows in a hidden field count only with `hiddenToo`. */
  tree(hiddenToo = false): RecordNode[] {
    if (rowFieldsOf(this.model).length === 0) return [this];
    const rows = this.slots
      .values()
      .flatMap((slot) => (slot.rows.length > 0 && (hiddenToo || slot.visible) ? slot.rows : []));
    return [...rows.flatMap((row) => row.tree(hiddenToo)), this];
  }

  /** What every field holds, as typed, hidden ones too. */
  inputs(): Values {
    const inputs: Values = {};
    for (const [key, slot] of this.slots) inputs[key] = slot.deepInput;
    return inputs;
  }

  /** What a save would store. Values that this form has no say over are carried along. */
  values(stamp?: Stamp): Values {
    const values: Values = this.stored ? { ...this.stored } : {};
    for (const slot of this.slots.values()) {
      const {
        type,
        rows,
        visible,
        traits: { key },
      } = slot;
      // A stored value that is unreadable goes only when someone replaces it.
      if (type.valueless || (visible ? slot.unreadable : type.permanent)) continue;
      const value =
        visible && rows.length > 0 ? rows.map((row) => ({ id: row.id, values: row.values(stamp) })) : slot.value;
      if (value !== null) values[key] = (stamp && type.seal?.(value, stamp)) ?? value;
      else if (this.stored) delete values[key];
    }
    return values;
  }
}
