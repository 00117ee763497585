import '../../geometry/load-geodesy';
import { compileExpression } from '../compile';
import { rowsIn } from '../context';
import { toAnswer } from '../convert';
import { type Answer, Rows, type Scope } from '../scope';

/** A record's answers, and its repeats by name. */
export interface Filled {
  answers?: Record<string, Answer>;
  repeats?: Record<string, Filled[]>;
}

/** A scope over plain data, at 14:30 local time on 27 March 2024. */
export function scopeFor(filled: Filled, overrides: Partial<Scope> = {}, parent?: Scope, place = 1): Scope {
  const rowsOf = (rows: Filled[]): Scope[] => rows.map((row, index) => scopeFor(row, {}, scope, index + 1));
  const scope: Scope = {
    field(name) {
      const answer = Object.entries(filled.answers ?? {}).find(([key]) => key === name);
      if (answer) return answer[1];
      for (const [key, rows] of Object.entries(filled.repeats ?? {})) {
        if (key === name) return new Rows(rowsOf(rows).map((row) => ({ answer: null, scope: row })));
        const holding = rows.map((row) => holds(row, name));
        if (!holding.includes(true)) continue;
        return new Rows(rowsOf(rows).flatMap((row, index) => (holding[index] ? rowsIn(row.field(name), row) : [])));
      }
      return parent ? parent.field(name) : null;
    },
    self: () => null,
    column: () => null,
    position: () => place,
    choiceLabel: (field, code) => `${field}:${code}`,
    pullData: (...query) => query.join('|'),
    items: () => [],
    now: () => new Date(2024, 2, 27, 14, 30),
    random: () => 0.25,
    ...overrides,
  };
  return scope;
}

function holds({ answers = {}, repeats = {} }: Filled, name: string): boolean {
  const inner = Object.values(repeats).flat();
  return Object.hasOwn(answers, name) || Object.hasOwn(repeats, name) || inner.some((row) => holds(row, name));
}

/** What a computed field would store. */
export function compute(source: string, answers: Filled['answers'] = {}, overrides: Partial<Scope> = {}): Answer {
  return toAnswer(compileExpression(source).evaluate(scopeFor({ answers }, overrides)));
}

export type Cases = [source: string, expected: Answer][];
