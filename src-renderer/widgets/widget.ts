import type { InputWrapperProps } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Field, FieldOf, TypeName } from '../../src-shared/fields/catalogue';
import type { Json } from '../../src-shared/json';
import { type FieldState, plainState } from '../../src-shared/operations/forms';
import type { EntityView } from '../core/entity-view';

export interface WidgetProps<F = Field> {
  field: F;
  view: EntityView;
  state: FieldState;
  /** The id of the stored record or row that the field is in. */
  record?: string;
  /** As typed, which may not be a value of the field's type. */
  value: Json;
  /** What goes around the control, as Mantine's inputs take it. */
  frame: {
    label: ReactNode;
    description: ReactNode;
    error: ReactNode;
    required: boolean;
    inputWrapperOrder?: InputWrapperProps['inputWrapperOrder'];
  };
  placeholder: string | undefined;
  onChange(input: Json): void;
  onBlur(): void;
}

export type PropsOf<T extends TypeName> = WidgetProps<FieldOf<T>>;

export interface WidgetEntry<F> {
  Widget(props: WidgetProps<F>): ReactNode;
  /** It takes the form's whole width. */
  wide?: boolean;
  /** What the read view shows in place of the value's text. */
  Reading?(props: WidgetProps<F>): ReactNode;
}

export { plainState };

/** Props for one input inside a larger widget, which has the label and the error. */
export function partProps<F>(
  whole: WidgetProps<unknown>,
  field: F,
  label: string,
  value: Json,
  onChange: (input: Json) => void,
): WidgetProps<F> {
  const frame = { label: undefined, description: undefined, error: undefined, required: false };
  return {
    ...whole,
    field,
    value,
    onChange,
    frame,
    placeholder: undefined,
    state: { ...plainState(label), enabled: whole.state.enabled },
  };
}
