const CONTROLS =
  ':is(input, textarea, select, [contenteditable="true"]):not([disabled], [readonly], [type="hidden"], [type="file"])';

/** Puts the cursor in the form's first field, or in the first one that has a problem. */
export function focusField(form: HTMLElement | null, which: 'first' | 'problem'): void {
  const field = which === 'first' ? '[data-field]' : '[data-problem]';
  const control = [...(form?.querySelectorAll<HTMLElement>(`${field} ${CONTROLS}`) ?? [])].find((each) =>
    each.checkVisibility(),
  );
  control?.focus({ preventScroll: which === 'problem' });
  if (which === 'problem') form?.querySelector(field)?.scrollIntoView({ block: 'center' });
}

let pointerIsDown = false;
window.addEventListener('pointerdown', () => (pointerIsDown = true), true);
for (const type of ['pointerup', 'pointercancel']) window.addEventListener(type, () => (pointerIsDown = false), true);

/** An error that appears between a press and its release would move the control from under the pointer. */
export function afterClick(action: () => void): void {
  if (pointerIsDown) window.addEventListener('pointerup', () => setTimeout(action), { once: true });
  else action();
}
