import type { Operator } from './operators';

/** A name, and the offset in the source at which it is written. */
export interface Mention {
  name: string;
  position: number;
}

export type Step = { kind: 'predicate'; test: Syntax } | ({ kind: 'child' } & Mention);

/**
 * A parsed expression. Runs of operators and of steps are lists, so only brackets make the tree deep.
 * `inRow` marks what is read from the row that a predicate is testing.
 */
export type Syntax = { position: number } & (
  | { kind: 'literal'; value: string | number }
  | { kind: 'field'; name: string; inRow: boolean }
  | { kind: 'name'; name: string; inRow: boolean }
  | { kind: 'self'; inRow: boolean }
  | { kind: 'parent'; levels: number; inRow: boolean }
  | { kind: 'negate'; operand: Syntax }
  | { kind: 'and' | 'or' | 'union'; operands: Syntax[] }
  | { kind: 'chain'; first: Syntax; rest: { operator: Operator; operand: Syntax }[] }
  | { kind: 'path'; start: Syntax; steps: Step[] }
  | { kind: 'call'; name: string; args: Syntax[]; inRow: boolean }
);

export type Call = Extract<Syntax, { kind: 'call' }>;
export type Path = Extract<Syntax, { kind: 'path' }>;
