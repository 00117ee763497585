import { type ChangeEvent, useState } from 'react';
import { type Json, sameJson } from '../../src-shared/json';

interface Typed {
  value: string;
  onChange(event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void;
}

/** For an input whose text is not its value. What the user typed stays as typed, until the value is set from elsewhere. */
export function useTypedText(
  { value, onChange }: { value: Json; onChange(input: Json): void },
  show: (value: Json) => string,
  read: (text: string) => Json,
): Typed {
  const [typed, setTyped] = useState<{ text: string; input: Json } | null>(null);
  return {
    value: typed && sameJson(typed.input, value) ? typed.text : show(value),
    onChange({ currentTarget: { value: text } }) {
      const input = read(text);
      setTyped({ text, input });
      onChange(input);
    },
  };
}
