import { type ChangeEvent, useLayoutEffect, useState } from 'react';
import { type Json, sameJson } from '../../src-shared/json';

type Element = HTMLInputElement | HTMLTextAreaElement;

interface Typed {
  value: string;
  onChange(event: ChangeEvent<Element>): void;
  onBlur?(): void;
}

/** For an input whose text is not its value. What the user typed stays as typed, until the value is set from elsewhere. */
export function useTypedText(
  { value, onChange, onBlur }: { value: Json; onChange(input: Json): void; onBlur?(): void },
  show: (value: Json) => string,
  read: (text: string) => Json,
  /** Text that could be meant in two ways is shown as it was read, once the user moves on. */
  doubtful?: RegExp,
): Typed {
  const [typed, setTyped] = useState<{ text: string; input: Json; element: Element; caretFromEnd: number } | null>(
    null,
  );
  const isAsTyped = typed !== null && sameJson(typed.input, value);
  // A rule may rewrite a field while it is typed in. It never saw the space at the end, and knows nothing of the caret.
  const rewritten = typed !== null && !isAsTyped && document.activeElement === typed.element ? typed : null;
  const space = rewritten && value !== null ? rewritten.text.slice(rewritten.text.trimEnd().length) : '';
  const shown = isAsTyped ? typed.text : show(value) + space;
  useLayoutEffect(() => {
    const caret = Math.max(0, shown.length - (rewritten?.caretFromEnd ?? 0));
    rewritten?.element.setSelectionRange(caret, caret);
  }, [shown, rewritten]);
  return {
    value: shown,
    ...(doubtful?.test(shown.trim()) && {
      onBlur() {
        setTyped(null);
        onBlur?.();
      },
    }),
    onChange({ currentTarget: element }) {
      const text = element.value;
      const input = read(text);
      setTyped({ text, input, element, caretFromEnd: text.length - (element.selectionEnd ?? text.length) });
      onChange(input);
    },
  };
}
