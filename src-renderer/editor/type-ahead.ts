const GIVE_UP_MS = 5000;

let held: { text: string; timer: ReturnType<typeof setTimeout> } | null = null;

export const isPrintable = ({
  key,
  ctrlKey,
  metaKey,
  altKey,
}: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey'>): boolean =>
  Array.from(key).length === 1 && !ctrlKey && !metaKey && !altKey;

window.addEventListener(
  'keydown',
  (event) => {
    if (!held || !(isPrintable(event) || event.key === 'Backspace')) return;
    event.preventDefault();
    event.stopPropagation();
    held.text = event.key === 'Backspace' ? Array.from(held.text).slice(0, -1).join('') : held.text + event.key;
  },
  true,
);

/** Keeps what is typed while the next form or cell opens, so that a fast typist's first letters are not lost. */
export function holdTyping(text = ''): void {
  dropTyping();
  held = { text, timer: setTimeout(dropTyping, GIVE_UP_MS) };
}

export function dropTyping(): void {
  clearTimeout(held?.timer);
  held = null;
}

/** Types what was held into the focused input. */
export function releaseTyping(): void {
  const text = held?.text;
  dropTyping();
  // Nothing else enters text the way that a key does, with the input's own events and undo.
  if (text) queueMicrotask(() => document.execCommand('insertText', false, text));
}
