import { flushSync } from 'react-dom';

const CONTROLS =
  ':is(input, textarea, select, [contenteditable="true"]):not([disabled], [readonly], [type="hidden"], [type="file"])';

/** Rises from a field, and makes each tab or page around it the one in view. */
export const REVEAL = 'fieldstone-reveal';

function focusWithin(root: Element | null): void {
  const controls = [...(root?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
  controls.find((each) => each.closest('[data-field]') && each.checkVisibility())?.focus();
}

function reveal(field: Element | null): void {
  if (!field) return;
  flushSync(() => field.dispatchEvent(new Event(REVEAL, { bubbles: true })));
  focusWithin(field);
  // Some fields have only buttons, such as one for documents.
  if (!field.contains(document.activeElement)) field.querySelector<HTMLElement>('button:not([disabled])')?.focus();
  field.scrollIntoView({ block: 'center' });
}

/** Puts the cursor in the form's first field, or in the first one that has a problem. */
export function focusField(form: HTMLElement | null, which: 'first' | 'problem'): void {
  if (which === 'first') focusWithin(form);
  else reveal(form?.querySelector('[data-problem]') ?? null);
}

/** Puts the cursor in a field, given its key, after its row's id and a slash if it is in a row. */
export function focusAddress(form: HTMLElement | null, address: string): void {
  const [key, row] = address.split('/').toReversed();
  const fields = [...(form?.querySelectorAll<HTMLElement>('[data-field]') ?? [])];
  const rowOf = (field: HTMLElement): string | undefined => field.closest<HTMLElement>('[data-row]')?.dataset.row;
  reveal(fields.find((field) => field.dataset.field === key && rowOf(field) === row) ?? null);
}

/** Leaving a field commits what was typed into its list of options, or as a tag. */
export function commitFocusedField(): void {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLElement)) return;
  focused.blur();
  focused.focus();
}

let pointerIsDown = false;
window.addEventListener('pointerdown', () => (pointerIsDown = true), true);
for (const type of ['pointerup', 'pointercancel']) window.addEventListener(type, () => (pointerIsDown = false), true);

/** An error that appears between a press and its release would move the control from under the pointer. */
export function afterClick(action: () => void): void {
  if (pointerIsDown) window.addEventListener('pointerup', () => setTimeout(action), { once: true });
  else action();
}
