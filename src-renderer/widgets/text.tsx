import { Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { rawText } from '../../src-shared/fields/values';
import { inputProps } from './input-props';
import type { WidgetProps } from './widget';

export function TextWidget(props: WidgetProps<unknown>): ReactNode {
  const { value, onChange } = props;
  return (
    <TextInput
      {...inputProps(props)}
      dir="auto"
      value={rawText(value)}
      onChange={(event) => onChange(event.currentTarget.value || null)}
    />
  );
}

export function LongTextWidget(props: WidgetProps<unknown>): ReactNode {
  const { value, onChange } = props;
  return (
    <Textarea
      {...inputProps(props)}
      dir="auto"
      autosize
      minRows={3}
      maxRows={14}
      value={rawText(value)}
      onChange={(event) => onChange(event.currentTarget.value || null)}
    />
  );
}
