import { Combobox, Text, Textarea, useCombobox } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { compileExpression, ExpressionError } from '../../../src-shared/expressions/compile';
import { fold } from '../../../src-shared/text/fold';
import type { Choice } from './choices';

const OPEN_REFERENCE = /\$(?:\{([^}\s]*))?$/;

function syntaxError(source: string): string | undefined {
  try {
    if (source.trim() !== '') compileExpression(source);
    return undefined;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return `At character ${error.position + 1}: ${error.message}`;
  }
}

interface Props {
  frame: { label?: string; error?: string };
  value: string;
  names: Choice[];
  /** It is text with fields in it, such as a title, and not an expression. */
  pattern?: boolean;
  onChange(source: string): void;
}

/** `$` offers the fields. A syntax error shows at once, and an unknown field or a circle a moment later. */
export function ExpressionInput({ frame, value, names, pattern, onChange }: Props): ReactNode {
  const input = useRef<HTMLTextAreaElement>(null);
  const [caret, setCaret] = useState<number | null>(null);
  const open = caret === null ? null : OPEN_REFERENCE.exec(value.slice(0, caret));
  const typed = fold(open?.[1] ?? '');
  const offered = open
    ? names
        .filter((name) => fold(`${name.value} ${name.label}`).includes(typed))
        .toSorted((a, b) => Number(b.value.startsWith(typed)) - Number(a.value.startsWith(typed)))
        .slice(0, 8)
    : [];
  const combobox = useCombobox({ opened: offered.length > 0, onOpenedChange: (opened) => opened || setCaret(null) });
  const highlight = useEffectEvent(() => combobox.selectFirstOption());
  useEffect(() => void highlight(), [value, caret]);

  const complete = (key: string): void => {
    const start = `${value.slice(0, open?.index)}\${${key}}`;
    flushSync(() => {
      onChange(start + value.slice(caret ?? 0).replace(/^[^\s}]*\}/, ''));
      setCaret(null);
    });
    input.current?.setSelectionRange(start.length, start.length);
  };
  return (
    <Combobox store={combobox} onOptionSubmit={complete} shadow="md">
      <Combobox.Target withAriaAttributes={false} withKeyboardNavigation={offered.length > 0}>
        <Textarea
          {...frame}
          ref={input}
          size="xs"
          autosize
          spellCheck={false}
          placeholder="Type $ for the fields"
          styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
          value={value}
          error={offered.length === 0 && ((!pattern && syntaxError(value)) || frame.error)}
          onChange={({ currentTarget }) => {
            onChange(currentTarget.value);
            setCaret(currentTarget.selectionStart);
          }}
          onBlur={() => setCaret(null)}
        />
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Options aria-label="Fields">
          {offered.map((name) => (
            <Combobox.Option key={name.value} value={name.value}>
              {name.label}{' '}
              <Text span size="xs" opacity={0.8}>
                {name.value}
              </Text>
            </Combobox.Option>
          ))}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
