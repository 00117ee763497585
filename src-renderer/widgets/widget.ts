import type { ReactNode } from 'react';
import type { Field, FieldOf, TypeName } from '../../src-shared/fields/catalogue';
import type { Json } from '../../src-shared/json';
import type { FieldState } from '../../src-shared/operations/forms';
import type { EntityView } from '../core/entity-view';

export interface WidgetProps<F = Field> {
  field: F;
  view: EntityView;
  state: FieldState;
  /** As typed, which may not be a value of the field's type. */
  value: Json;
  /** What goes around the control, as Mantine's inputs take it. */
  frame: { label: ReactNode; description: ReactNode; error: ReactNode; required: boolean };
  placeholder: string | undefined;
  onChange(input: Json): void;
  onBlur(): void;
}

export type PropsOf<T extends TypeName> = WidgetProps<FieldOf<T>>;

export interface WidgetEntry<F> {
  Widget(props: WidgetProps<F>): ReactNode;
  /** It takes the form's whole width. */
  wide?: boolean;
}
