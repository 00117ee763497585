import { createContext, type ReactNode, useContext } from 'react';
import type { Field } from '../../src-shared/fields/catalogue';
import type { Values } from '../../src-shared/json';
import type { EntityView } from '../core/entity-view';

/** What the form around a widget can do for it. */
export interface FormHost {
  /** A row of child records as a sub-form. */
  fields(view: EntityView, row: string): ReactNode;
  /** One field of a row, with no label. */
  cell(view: EntityView, row: string, field: Field): ReactNode;
  /** Holds a save back until `work` is done. */
  waitFor(work: Promise<unknown>): void;
  /** What the user can do with the record that already holds a unique value. */
  duplicate?: { label: string; take(record: string): void };
  /** Opens a form for a new record on top of this one, and gives its id. Null if the user gives up. */
  create?(view: EntityView, preset: Values): Promise<string | null>;
}

export const FormHostContext = createContext<FormHost | null>(null);

export function useFormHost(): FormHost | null {
  return useContext(FormHostContext);
}
