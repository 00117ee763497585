import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { digitsOf } from '../../src-shared/fields/exact-number';
import { rawText } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { decimalMarkOf, readTypedNumber } from '../../src-shared/text/typed-number';
import { inputProps } from './input-props';
import { useTypedText } from './use-typed-text';
import type { WidgetProps } from './widget';

const mark = decimalMarkOf(navigator.language);
const show = (value: Json): string => (typeof value === 'number' ? digitsOf(value) : rawText(value)).replace('.', mark);

/** A text box, since a number box would drop what it cannot read and round long numbers. */
export function NumberWidget(props: WidgetProps<unknown>): ReactNode {
  const typed = useTypedText(props, show, (text) => readTypedNumber(text, mark) || null);
  return <TextInput {...inputProps(props)} {...typed} inputMode="decimal" />;
}
