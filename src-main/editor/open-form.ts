import { isDeepStrictEqual } from 'node:util';
import { diffValues, type Json, sameJson, type Values } from '../../src-shared/json';
import type { Edit, FieldState, FormPatch, Notice } from '../../src-shared/operations/forms';
import type { FormSession } from '../forms/session';

/** The record as it stood when the form was opened. A new record has no version. */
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
    public base: Base,
    public session: FormSession,
    /** The extensions' generation that the session was opened under. */
    public generation: number,
  ) {
    this.pristine = session.inputs();
  }

  /** Moves to a newly opened session, which takes on the user's `inputs`. */
  moveTo(session: FormSession, generation: number, inputs: Values): void {
    this.session.close();
    this.session = session;
    this.generation = generation;
    this.pristine = session.inputs();
    session.resume(inputs);
  }

  /** What has been changed in this form, with null for a cleared field. */
  get edits(): Values {
    return diffValues(this.pristine, this.session.inputs());
  }

  get dirty(): boolean {
    return Object.keys(this.edits).length > 0;
  }

  apply({ key, input }: Edit): void {
    // The field may have left the profile since the window drew it.
    if (!this.session.model.fields.has(key)) return;
    this.shownInputs.set(key, input);
    this.session.set(key, input);
  }

  takePatch(extraNotices: Notice[] = []): FormPatch {
    const { session, shownInputs, shownStates } = this;
    const patch: FormPatch = {
      values: {},
      fields: {},
      notices: [...extraNotices, ...session.takeNotices()],
      dirty: this.dirty,
    };
    for (const slot of session.takeTouched()) {
      const { key } = slot.field;
      const shown = shownInputs.get(key);
      if (shown === undefined || !sameJson(shown, slot.input)) patch.values[key] = slot.input;
      shownInputs.set(key, slot.input);
      const state = session.stateOf(slot);
      if (!isDeepStrictEqual(state, shownStates.get(key))) patch.fields[key] = state;
      shownStates.set(key, state);
    }
    return patch;
  }
}
