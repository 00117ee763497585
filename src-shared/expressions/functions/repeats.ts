import { type Compiler, type Evaluator, scopeOf } from '../context';
import { isEmpty, toNumber, toText, toValue, toValues } from '../convert';
import { ExpressionError } from '../expression-error';
import { compileRows } from '../paths';
import { type Result, Rows } from '../scope';
import type { Call } from '../syntax';
import { argument, type Definition, eager, type FunctionTable } from './definition';
import { joinAll } from './text';

/** A function that reads every row of its arguments. */
function overRows(min: number, max: number, apply: (results: Result[]) => Result): Definition {
  const definition = eager(min, max, apply);
  return {
    ...definition,
    compile: (call, compiler) => definition.compile(call, { ...compiler, value: compiler.rows }),
  };
}

/** Folds the numbers, passing over empty rows as ODK Collect does. */
function overNumbers(max: number, whenNone: number, combine: (left: number, right: number) => number): Definition {
  return overRows(1, max, (results) => {
    const numbers = toValues(results)
      .map(toNumber)
      .filter((number) => !Number.isNaN(number));
    return numbers.length === 0 ? whenNone : numbers.reduce((left, right) => combine(left, right));
  });
}

function compilePosition(call: Call, compiler: Compiler): Evaluator {
  const [target] = call.args;
  if (!target && call.inRow) return ({ tested }) => tested?.place ?? NaN;
  if (target?.kind === 'path') {
    const rows = compileRows(target, compiler);
    return (context) => rows(context)[0]?.scope.position() ?? NaN;
  }
  const isOwnRow =
    !target || (target.kind === 'parent' && target.levels === 1) || (target.kind === 'self' && target.inRow);
  if (!isOwnRow) {
    throw new ExpressionError(
      'Write position(..) for this row’s number. For an outer row’s, compute position(..) in a field of that row.',
      target.position,
    );
  }
  const inRow = target !== undefined && 'inRow' in target && target.inRow;
  if (!inRow) compiler.reads.usesPosition = true;
  return (context) => scopeOf(context, inRow).position();
}

function compileIndexedRepeat(call: Call, compiler: Compiler): Evaluator {
  if (call.args.length % 2 === 0) {
    throw new ExpressionError('indexed-repeat() needs a row number after each repeat.', call.position);
  }
  const named = (index: number): Evaluator => {
    const syntax = argument(call, index);
    if (syntax.kind === 'field' || syntax.kind === 'path') return compiler.rows(syntax);
    throw new ExpressionError('indexed-repeat() needs a field or a repeat here, as in ${key}.', syntax.position);
  };
  const field = named(0);
  const levels = Array.from({ length: (call.args.length - 1) / 2 }, (_, level) => ({
    repeat: named(level * 2 + 1),
    place: compiler.value(argument(call, level * 2 + 2)),
  }));
  return (context) => {
    // Each repeat is read from the row chosen before it, but every row number is read from where the call stands.
    let inner = context;
    for (const { repeat, place } of levels) {
      const rows = repeat(inner);
      const row = rows instanceof Rows ? rows.rows[Math.trunc(toNumber(place(context))) - 1] : undefined;
      if (!row) return null;
      inner = { scope: row.scope, tested: null, work: context.work };
    }
    return toValue(field(inner));
  };
}

export const repeatFunctions: FunctionTable = {
  count: overRows(1, 1, ([rows = null]) => (rows instanceof Rows ? rows.rows.length : Number(!isEmpty(rows)))),
  'count-non-empty': overRows(1, 1, (results) => toValues(results).filter((value) => !isEmpty(value)).length),
  sum: overNumbers(1, 0, (left, right) => left + right),
  min: overNumbers(Infinity, NaN, Math.min),
  max: overNumbers(Infinity, NaN, Math.max),
  join: overRows(1, Infinity, ([separator = null, ...parts]) => joinAll(toText(separator), parts)),
  position: { min: 0, max: 1, compile: compilePosition },
  last: {
    min: 0,
    max: 0,
    compile({ inRow, position }) {
      if (!inRow) throw new ExpressionError('last() works only in brackets, as in ${rows}[last()].', position);
      return ({ tested }) => tested?.size ?? NaN;
    },
  },
  'indexed-repeat': { min: 3, max: 7, compile: compileIndexedRepeat },
};
