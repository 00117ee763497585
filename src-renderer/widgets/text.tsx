import { ColorInput, ColorSwatch, Group, PasswordInput, Text, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { showTime } from '../../src-shared/fields/time';
import { rawText } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { inputProps } from './input-props';
import { useTypedText } from './use-typed-text';
import type { PropsOf, WidgetProps } from './widget';

type Props = WidgetProps<unknown>;

const INPUT_MODES: Record<string, 'email' | 'tel' | 'url' | undefined> = { email: 'email', phone: 'tel', url: 'url' };
const orNull = (text: string): Json => text || null;

export function TextWidget(props: WidgetProps<{ type: string }>): ReactNode {
  return (
    <TextInput
      {...inputProps(props)}
      {...useTypedText(props, rawText, orNull)}
      dir="auto"
      inputMode={INPUT_MODES[props.field.type]}
    />
  );
}

export function LongTextWidget(props: Props): ReactNode {
  return (
    <Textarea
      {...inputProps(props)}
      {...useTypedText(props, rawText, orNull)}
      dir="auto"
      autosize
      minRows={props.frame.label ? 3 : 1}
      maxRows={14}
    />
  );
}

export function TimeWidget(props: Props): ReactNode {
  const typed = useTypedText(props, (value) => showTime(rawText(value)), orNull);
  return <TextInput {...inputProps({ ...props, placeholder: props.placeholder ?? 'HH:MM' })} {...typed} />;
}

export function SecretWidget(props: Props): ReactNode {
  const toggle = { 'aria-label': 'Show or hide', 'aria-hidden': false };
  return (
    <PasswordInput
      {...inputProps(props)}
      {...useTypedText(props, rawText, orNull)}
      autoComplete="new-password"
      visibilityToggleButtonProps={toggle}
    />
  );
}

export function JsonWidget(props: Props): ReactNode {
  const show = (value: Json): string =>
    typeof value === 'object' && value !== null ? JSON.stringify(value, null, 2) : rawText(value);
  const styles = { input: { fontFamily: 'var(--mantine-font-family-monospace)' } };
  return (
    <Textarea
      {...inputProps(props)}
      {...useTypedText(props, show, orNull)}
      autosize
      minRows={3}
      maxRows={16}
      spellCheck={false}
      styles={styles}
    />
  );
}

export function ColourWidget(props: Props): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <ColorInput
      {...inputProps(props)}
      value={rawText(props.value)}
      onChange={(text) => props.onChange(orNull(text))}
      // It tells the editor that Esc is for the picker.
      data-expanded={open || undefined}
      popoverProps={{ onOpen: () => setOpen(true), onClose: () => setOpen(false) }}
      onKeyDown={({ key, currentTarget }) => key === 'Escape' && currentTarget.blur()}
      fixOnBlur={false}
      withEyeDropper={false}
    />
  );
}

export function ColourReading({ state }: Props): ReactNode {
  return (
    <Group gap={8}>
      {/^#[\da-f]{6}$/.test(state.text ?? '') && <ColorSwatch color={state.text ?? ''} size={16} />}
      <Text>{state.text}</Text>
    </Group>
  );
}

export function CodeWidget(props: PropsOf<'code'>): ReactNode {
  const { state, frame } = props;
  const { preview } = state;
  const outlook =
    preview && (preview.obstacle ?? `This code is given when you save${state.enabled ? ', unless you type one' : ''}.`);
  const description =
    frame.error || !frame.label ? frame.description : [frame.description, outlook].filter(Boolean).join(' ');
  return (
    <TextInput
      {...inputProps(props)}
      {...useTypedText(props, rawText, orNull)}
      placeholder={preview?.code}
      description={description}
    />
  );
}
