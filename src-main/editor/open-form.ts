import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../../src-shared/errors';
import { rowsIn } from '../../src-shared/fields/children';
import { type Json, sameJson, valueAt, type Values } from '../../src-shared/json';
import { type Edit, type FieldState, type FormPatch, GUIDE, type Notice } from '../../src-shared/operations/forms';
import { Filling } from '../forms/filling';
import type { FormSession } from '../forms/session';
import type { GuidedEntry } from '../land/guided-entry';
import { authoredIn, shownState } from './authored';

/** The record as it stood when the form was opened, with its rows. A new record has no version. */
export interface Base {
  version: string | null;
  values: Values;
}

/** A session that a window shows. It knows what the window has, and so sends only what is new. */
export class OpenForm {
  private readonly shownInputs = new Map<string, Json>();
  private readonly shownStates = new Map<string, FieldState>();
  /** The inputs before anyone typed. */
  private pristine: Values;

  constructor(
    readonly id: string,
    readonly client: string,
    /** The user who opened it. */
    readonly owner: string | null,
    public base: Base,
    public session: FormSession,
    /** The extensions' generation that the session was opened under. */
    public generation: number,
    readonly guide?: GuidedEntry,
  ) {
    guide?.attach(session);
    this.pristine = this.inputs();
  }

  /** All that a draft must keep. */
  inputs(): Values {
    return { ...this.session.root.inputs(), ...(this.guide && { [GUIDE]: this.guide.entry }) };
  }

  /** Moves to a newly opened session, which takes on the user's `inputs`. Returns those that its rules did not keep. */
  moveTo(session: FormSession, generation: number, inputs: Values): Problem[] {
    const wasDirty = this.dirty;
    this.session.close();
    this.session = session;
    this.generation = generation;
    this.guide?.attach(session);
    const opened = { ...this.inputs(), ...(this.guide && { [GUIDE]: valueAt(this.pristine, GUIDE) }) };
    const dropped = Filling.resume(session, inputs);
    this.pristine = wasDirty ? opened : this.inputs();
    return dropped;
  }

  /** Takes on what a draft holds. */
  resume(inputs: Values): void {
    Filling.resume(this.session, inputs);
    // The guide began with the draft's holders, and none of those is saved.
    if (this.guide) this.pristine = {};
  }

  get dirty(): boolean {
    return !sameJson(this.pristine, this.inputs());
  }

  apply({ key, input }: Edit): void {
    const { session } = this;
    this.guide?.unmark(session);
    if (key === GUIDE) return this.guide?.set(input);
    const slot = session.slotAt(key);
    // The field may have left the form since the window drew it.
    if (!slot) return;
    this.shownInputs.set(key, input);
    session.form.touched.add(slot);
    if (!slot.enabled) return;
    const returning =
      slot.field.type === 'children' ? rowsIn(input).filter(({ id }) => !slot.rows.some((row) => row.id === id)) : [];
    if (session.form.typing?.slot !== slot) session.form.typing = { slot };
    session.set(slot, input);
    for (const row of slot.rows) {
      const held = returning.some(({ id }) => id === row.id) && slot.removedRows.get(row.id);
      if (held) Filling.resume(session, held, row);
    }
  }

  takePatch(extraNotices: Notice[] = []): FormPatch {
    const { session, shownInputs, shownStates } = this;
    const touched = session.takeTouched();
    const patch: FormPatch = {
      values: {},
      fields: this.guide?.takeStates() ?? {},
      notices: [...extraNotices, ...session.takeNotices()],
      ...authoredIn(session),
      dirty: this.dirty,
    };
    for (const slot of touched) {
      const { address, input } = slot;
      const shown = shownInputs.get(address);
      if (shown === undefined || !sameJson(shown, input)) patch.values[address] = input;
      shownInputs.set(address, input);
      const state = shownState(session, slot);
      if (!isDeepStrictEqual(state, shownStates.get(address))) patch.fields[address] = state;
      shownStates.set(address, state);
    }
    this.clearStaleErrors(patch);
    return patch;
  }

  /** The window counts errors, and those of a row that is removed or hidden no longer count. */
  private clearStaleErrors(patch: FormPatch): void {
    const inRows = [...this.shownStates].filter(([address, { error }]) => error !== null && address.includes('/'));
    const counting = inRows.length > 0 ? this.session.root.tree() : [];
    for (const [address, state] of inRows) {
      if (counting.some((node) => node === this.session.slotAt(address)?.node)) continue;
      patch.fields[address] = { ...state, error: null };
      this.shownStates.set(address, { ...state, error: null });
    }
  }
}
