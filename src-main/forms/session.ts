import type { Problem } from '../../src-shared/errors';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import type { FieldState, Notice } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import type { EntityModel } from '../profiles/entity-model';
import { Controls } from './controls';
import { FormState } from './form-state';
import type { GuestList, SavedRecord } from './guest';
import type { Slot } from './slot';

export interface SessionOptions {
  model: EntityModel;
  id: string;
  /** The record's values, or null for a new record. */
  stored: Values | null;
  extensions: GuestList;
  /** Finds another record that holds a unique field's value. */
  holderOf(key: string, value: Json): FieldState['duplicate'];
}

export interface FormProblem extends Problem {
  duplicate?: boolean;
}

/** One record under the rules of its profile and its extensions, with no screen. Every way in goes through one. */
export class FormSession {
  readonly model: EntityModel;
  readonly id: string;
  private readonly form: FormState;

  constructor(private readonly options: SessionOptions) {
    const { model, id, stored, extensions } = options;
    this.model = model;
    this.id = id;
    const form = new FormState(model, stored);
    this.form = form;
    for (const file of extensions.absent) form.markFailed(file);
    for (const guest of extensions.guests) {
      form.admit(guest);
      form.attempt(guest, () => guest.start(new Controls(form, guest, stored !== null)));
    }
    form.reactions.fireAll();
    // Merely opening a record drops none of its choices: one that no longer fits shows as a problem.
    form.settle(stored === null);
  }

  get slots(): Iterable<Slot> {
    return this.form.slots.values();
  }

  slot(key: string): Slot {
    return this.form.slot(key);
  }

  /** Sets a field as if typed. A field that cannot be typed in stays as it is. */
  set(key: string, input: Json): void {
    const slot = this.form.slot(key);
    this.form.touched.add(slot);
    if (!slot.enabled) return;
    this.form.write(slot, input);
    this.form.settle();
  }

  /** Brings the form back to what it once held. The second pass undoes what handlers did to earlier fields. */
  resume(inputs: Values): void {
    for (let pass = 0; pass < 2; pass += 1) {
      for (const { field, input } of this.slots) {
        const wanted = valueAt(inputs, field.key);
        if (Object.hasOwn(inputs, field.key) && !sameJson(input, wanted)) this.set(field.key, wanted);
      }
    }
  }

  /** What every field holds, as typed, hidden ones too. */
  inputs(): Values {
    return Object.fromEntries([...this.slots].map((slot) => [slot.field.key, slot.input]));
  }

  /** What a save would store. Values that this form has no say over are carried along. */
  values(): Values {
    const values = { ...this.options.stored };
    for (const slot of this.slots) {
      if (slot.type.definitionOnly) continue;
      if (slot.value === null) delete values[slot.field.key];
      else values[slot.field.key] = slot.value;
    }
    return values;
  }

  stateOf(slot: Slot): FieldState {
    const { field, value, visible, enabled, required, label, options, problem } = slot;
    const duplicate = field.unique && value !== null && !problem ? this.options.holderOf(field.key, value) : null;
    return {
      visible,
      enabled,
      required,
      label,
      hint: slot.text('hint') ?? labelIn(field.hint, this.model.context.language),
      prefix: slot.text('prefix') ?? '',
      suffix: slot.text('suffix') ?? '',
      options,
      error: duplicate ? `${quoted(duplicate.title)} already has this value.` : problem,
      errorIsUrgent:
        problem !== null &&
        (problem === slot.text('error') || (slot.stored !== null && sameJson(slot.input, slot.stored))),
      duplicate,
    };
  }

  /** All that stands in the way of a save. */
  validate(): FormProblem[] {
    const objections = this.askGuests();
    const problems = [...this.slots].flatMap((slot): FormProblem[] => {
      const { error, duplicate } = this.stateOf(slot);
      if (error === null) return [];
      this.form.touched.add(slot);
      return [{ field: slot.field.key, message: error, ...(duplicate && { duplicate: true }) }];
    });
    return [...problems, ...objections];
  }

  postSave(record: SavedRecord, previous: SavedRecord | null): void {
    for (const guest of this.form.guests) this.form.attempt(guest, () => guest.postSave(record, previous));
  }

  /** Why the record counts as unchecked, or null if every rule ran. */
  get unchecked(): string | null {
    const { failed } = this.form;
    return failed.size === 0 ? null : `The rules in ${[...failed].join(', ')} did not run.`;
  }

  /** One of its extensions has lost its sandbox through no fault of this form. */
  get outdated(): boolean {
    return [...this.form.guests].some((guest) => !guest.alive);
  }

  takeTouched(): Slot[] {
    const touched = [...this.form.touched];
    this.form.touched.clear();
    return touched;
  }

  takeNotices(): Notice[] {
    return this.form.notices.splice(0);
  }

  close(): void {
    for (const guest of this.form.guests) guest.close();
  }

  private askGuests(): Problem[] {
    const { form } = this;
    const earlier = this.takeNotices();
    const objections: Problem[] = [];
    for (const guest of form.guests) {
      const refused = form.attempt(guest, () => guest.validate()) === false;
      const said = this.takeNotices();
      if (refused) {
        if (!said.some(isObjection) && !this.hasErrorFrom(guest)) {
          said.push({ level: 'error', message: `The extension ${guest.file} does not accept this record.` });
        }
        const reasons = said.filter(isObjection).map(({ message }) => ({ field: null, message }));
        objections.push(...reasons);
      }
      earlier.push(...said);
      form.settle();
    }
    form.notices.unshift(...earlier);
    return objections;
  }

  private hasErrorFrom(guest: object): boolean {
    return [...this.slots].some((slot) => slot.visible && slot.layers.get(guest)?.error !== undefined);
  }
}

const isObjection = ({ level }: Notice): boolean => level === 'warning' || level === 'error';
