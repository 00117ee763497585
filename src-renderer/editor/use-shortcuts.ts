import { type RefObject, useEffect, useEffectEvent } from 'react';
import { commitFocusedField } from './focus';

interface Shortcuts {
  save(): void;
  saveAndNew(): void;
  cancel(): void;
}

export const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

/** The editor's keys. They work wherever the focus is, unless a dialog or an open list is in front. */
export function useShortcuts(editor: RefObject<HTMLElement | null>, shortcuts: Shortcuts): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const front = [...document.querySelectorAll('[role="dialog"], [role="menu"]')].findLast((each) =>
      each.checkVisibility(),
    );
    if (event.isComposing || event.repeat || (front && !front.contains(editor.current))) return;
    const command = (event.ctrlKey || event.metaKey) && !event.altKey;
    // Under a layout with no Latin letters, the key in S's place stands for it.
    const letter = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.replace('Key', '').toLowerCase();
    const focused = document.activeElement;
    let action: (() => void) | undefined;
    if (command && letter === 's') action = shortcuts.save;
    else if (command && event.key === 'Enter') action = shortcuts.saveAndNew;
    else if (event.key === 'Escape' && !focused?.matches('[aria-expanded="true"], [data-expanded]'))
      action = shortcuts.cancel;
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    if (command) commitFocusedField();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);
}
