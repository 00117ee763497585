import type { FieldState } from '../../src-shared/operations/forms';
import { labelIn } from '../../src-shared/profile/label';
import type { FormSession } from '../forms/session';
import type { Slot } from '../forms/slot';

function isAuthored(error: string, slot: Slot, { form }: FormSession): boolean {
  if (slot.unreadable) return false;
  if (form.guests.all().some((guest) => slot.layerOf(guest)?.error === error)) return true;
  const { constraints = [], requiredMessage } = slot.field;
  const { language } = slot.node.model.context;
  if (error !== slot.setting('violation'))
    return error === (slot.setting('requiredMessage') ?? labelIn(requiredMessage, language));
  // A constraint's message has had its `${…}` filled in. The app's own objections to a value are violations too.
  const parts = constraints.map(({ message }) => labelIn(message, language).split(/\$\{[^}]*\}/));
  return parts.some((fixed) => (fixed.length > 1 ? fixed.every((part) => error.includes(part)) : fixed[0] === error));
}

/** A field's state for a window, which must not translate what a profile's or an extension's author wrote. */
export function shownState(session: FormSession, slot: Slot): FieldState {
  const state = session.stateOf(slot);
  return state.error && isAuthored(state.error, slot, session) ? { ...state, errorIsAuthored: true } : state;
}

/** The notices that extensions have given in this form. */
export const authoredIn = ({ form }: FormSession): { authored?: string[] } =>
  form.authored ? { authored: form.authored } : {};
