import type { Moment } from './moment';

/** A field's value. Dates and times are ISO text, and a multiple choice is a list of codes. */
export type Answer = null | string | number | boolean | string[];

export interface Row {
  /** The referenced field's value in this row, or null when the reference names the repeat itself. */
  answer: Answer;
  scope: Scope;
}

/** A reference into repeated child rows: XPath's node-set. Rows of nested repeats are listed flat, in order. */
export class Rows {
  constructor(readonly rows: readonly Row[]) {}
}

/** All that an expression can see. An error thrown here passes through the evaluation to its caller. */
export interface Scope {
  /**
   * A field of this row or of a record around it gives its answer, and a field of other rows gives `Rows`.
   * A repeat's own name gives all its rows, even from inside one of them, so that a row can reach its siblings.
   */
  field(name: string): Answer | Rows;
  /** The value of the field that the expression belongs to. */
  self(): Answer;
  /** A column of the option that is being filtered. */
  column(name: string): Answer;
  /** This row's place among its siblings, from 1. */
  position(): number;
  choiceLabel(field: string, code: string): string;
  /** `column` of the first row of `lookup` whose `keyColumn` holds `key`, or ''. */
  pullData(lookup: string, column: string, keyColumn: string, key: string): string;
  /** Each row of `lookup`, as its columns. */
  items(lookup: string): ((column: string) => Answer)[];
  now(): Date;
  /** From 0 up to, but not including, 1. */
  random(): number;
}

/** What an expression gives. Read it with the functions of `convert.ts`. */
export type Result = Answer | Moment | Rows;
