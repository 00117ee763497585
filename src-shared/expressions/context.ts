import { OverLimit, ROW_VISIT_LIMIT } from './limits';
import { type Answer, type Result, type Row, Rows, type Scope } from './scope';
import type { Mention, Syntax } from './syntax';

/** The row that a predicate is testing. */
interface Tested {
  row: Row;
  /** From 1 to `size`. */
  place: number;
  size: number;
  /** Fields known to repeat, shared by all the rows tested so that each is gathered only once. */
  repeated: Set<string>;
}

/** The state of one evaluation. */
export interface Context {
  scope: Scope;
  tested: Tested | null;
  work: { rowVisits: number };
}

export type Evaluator = (context: Context) => Result;

/** What an expression reads, so that the form engine can check its names and knows when to run it again. */
export interface Reads {
  /** Each `${name}`, `../name` and absolute path, and the field that `jr:choice-name` names. */
  references: Mention[];
  /** Bare names outside a predicate: columns of the option that is being filtered. */
  columns: Mention[];
  /** Fields of child rows: bare names inside a predicate, and names after a `/`. */
  rowFields: Mention[];
  /** The lookups that `pulldata` and `instance` name in quotes. */
  lookups: Mention[];
  /** Whether it has `.` or `current()` for the field's own value. `once` does not count. */
  usesSelf: boolean;
  usesPosition: boolean;
}

/** Turns the parts of one expression into closures, noting what they read. */
export interface Compiler {
  reads: Reads;
  value(syntax: Syntax): Evaluator;
  /** For a place that takes many rows. It differs from `value` inside a predicate, where `${name}` stays whole. */
  rows(syntax: Syntax): Evaluator;
}

/** The scope of the row under test if `inRow`, or else the expression's own. */
export function scopeOf({ scope, tested }: Context, inRow: boolean): Scope {
  return inRow && tested ? tested.row.scope : scope;
}

/** Charges for rows that were read, because predicates inside predicates multiply the work. */
export function visit<T extends Result>({ work }: Context, result: T): T {
  if (result instanceof Rows) work.rowVisits += result.rows.length;
  if (work.rowVisits > ROW_VISIT_LIMIT) throw new OverLimit();
  return result;
}

/** A plain answer is one row of `scope`, as a field is one node in XPath. */
export function rowsIn(value: Answer | Rows, scope: Scope): readonly Row[] {
  return value instanceof Rows ? value.rows : [{ answer: value, scope }];
}
