import type { FormPatch } from '../../src-shared/operations/forms';
import type { FormSession } from '../forms/session';
import { shownState } from './authored';

/** A record for reading: its fields as the rules show them, each with its text. No secret is in it. */
export function readView(session: FormSession): FormPatch {
  const view: FormPatch = { values: {}, fields: {}, notices: [], dirty: false };
  for (const slot of session.root.tree().flatMap((node) => [...node.slots.values()])) {
    const { address, field, type, input } = slot;
    const { preview: _unsaved, ...state } = shownState(session, slot);
    const visible = state.visible && !(field.hideWhenEmpty && input === null);
    view.values[address] = type.secret ? null : input;
    view.fields[address] = {
      ...state,
      visible,
      enabled: false,
      required: false,
      hint: type.valueless ? state.hint : '',
      text: slot.textOf(input),
    };
  }
  return view;
}
