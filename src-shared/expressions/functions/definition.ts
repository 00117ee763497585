import type { Compiler, Evaluator } from '../context';
import type { Result, Scope } from '../scope';
import type { Call, Syntax } from '../syntax';

export interface Definition {
  min: number;
  max: number;
  /** Called only with `min` to `max` arguments. */
  compile(call: Call, compiler: Compiler): Evaluator;
}

export type FunctionTable = Readonly<Record<string, Definition>>;

/** The argument at `index`, or an empty text if it was left out. */
export function argument(call: Call, index: number): Syntax {
  return call.args[index] ?? { kind: 'literal', value: '', position: call.position };
}

/** A function of its arguments' values and the scope. */
export function eager(min: number, max: number, apply: (values: Result[], scope: Scope) => Result): Definition {
  return {
    min,
    max,
    compile(call, compiler) {
      const args = call.args.map(compiler.value);
      return (context) =>
        apply(
          args.map((arg) => arg(context)),
          context.scope,
        );
    },
  };
}

/** A function whose arguments all take one type. */
export function typed<T>(count: number, convert: (result: Result) => T, apply: (...values: T[]) => Result): Definition {
  return eager(count, count, (values) => apply(...values.map(convert)));
}
