import type { Json, Values } from '../../src-shared/json';
import type { FieldState } from '../../src-shared/operations/forms';
import type { CodeBook } from '../codes/code-book';
import type { EntityModel } from '../profiles/entity-model';
import type { GuestList } from './guest';
import type { RecordNode } from './record-node';
import type { Finding } from './store-rule';

/** All that a form session can reach outside itself. It only reads, until the session is stored. */
export interface FormWorld {
  user: string;
  device(): string;
  /** No screen will ask which fields have changed. */
  isHeadless?: boolean;
  codes: CodeBook;
  guestsFor(model: EntityModel): GuestList;
  /** Finds a record, other than those named, that holds a unique field's value. */
  holderOf(model: EntityModel, key: string, value: Json, except: string[]): FieldState['duplicate'];
  /** What the store rules say of a record of the form. */
  findingsOn(node: RecordNode): Finding[];
  /** Another record's values. */
  load(model: EntityModel, id: string): Values | undefined;
}
