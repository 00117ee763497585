import { isEmpty, toBoolean, toNumber, toText, toValues, toYesNo, type Value } from '../convert';
import { ExpressionError } from '../expression-error';
import type { Result } from '../scope';
import { argument, eager, type FunctionTable, typed } from './definition';

// ODK's guide counts “yes”, and its specification counts numbers above zero.
const isTicked = (value: Value): boolean => toYesNo(value) === true || toNumber(value) > 0;

function isWithin(total: number, min: Result, max: Result): boolean {
  const [least, most] = [toNumber(min), toNumber(max)];
  return (least === -1 || total >= least) && (most === -1 || total <= most);
}

const weightedChecklist = eager(2, Infinity, ([min = null, max = null, ...pairs]) => {
  const answers = toValues(pairs.filter((_, index) => index % 2 === 0));
  const weights = toValues(pairs.filter((_, index) => index % 2 === 1));
  if (answers.length !== weights.length) return false;
  const counted = weights.filter((_, index) => isTicked(answers[index] ?? null)).map(toNumber);
  const total = counted.reduce((sum, weight) => sum + weight, 0);
  return isWithin(total, min, max);
});

export const logicFunctions: FunctionTable = {
  true: eager(0, 0, () => true),
  false: eager(0, 0, () => false),
  boolean: typed(1, toBoolean, (value) => value),
  not: typed(1, toBoolean, (value) => !value),
  'boolean-from-string': typed(1, toText, (text) => text === 'true' || text === '1'),
  if: {
    min: 3,
    max: 3,
    compile(call, compiler) {
      const test = compiler.value(argument(call, 0));
      const whenTrue = compiler.value(argument(call, 1));
      const whenFalse = compiler.value(argument(call, 2));
      return (context) => (toBoolean(test(context)) ? whenTrue(context) : whenFalse(context));
    },
  },
  coalesce: eager(2, Infinity, (values) => values.find((value) => !isEmpty(value)) ?? ''),
  once: {
    min: 1,
    max: 1,
    compile(call, compiler) {
      const first = compiler.value(argument(call, 0));
      return (context) => {
        const kept = context.scope.self();
        return isEmpty(kept) ? first(context) : kept;
      };
    },
  },
  checklist: eager(2, Infinity, ([min = null, max = null, ...answers]) =>
    isWithin(toValues(answers).filter(isTicked).length, min, max),
  ),
  'weighted-checklist': {
    ...weightedChecklist,
    compile(call, compiler) {
      if (call.args.length % 2 === 0) return weightedChecklist.compile(call, compiler);
      throw new ExpressionError('weighted-checklist() needs a weight after each answer.', call.position);
    },
  },
};
