import { type Compiler, type Context, type Evaluator, rowsIn, visit } from './context';
import { toBoolean } from './convert';
import { Moment } from './moment';
import { type Row, Rows } from './scope';
import type { Path, Step, Syntax } from './syntax';

type RowsEvaluator = (context: Context) => readonly Row[];
type StepEvaluator = (rows: readonly Row[], context: Context) => Row[];

export function compileRows(syntax: Syntax, compiler: Compiler): RowsEvaluator {
  const evaluate = compiler.rows(syntax);
  return (context) => {
    const result = evaluate(context);
    return rowsIn(result instanceof Moment ? result.toStored() : result, context.scope);
  };
}

export function compileUnion(operands: Syntax[], compiler: Compiler): Evaluator {
  const parts = operands.map((operand) => compileRows(operand, compiler));
  return (context) => new Rows(parts.flatMap((part) => part(context)));
}

export function compilePath(path: Path, compiler: Compiler): Evaluator {
  const start = compileRows(path.start, compiler);
  const follow = compileSteps(path.steps, compiler);
  return (context) => follow(start(context), context);
}

export function compileSteps(written: Step[], compiler: Compiler): (from: readonly Row[], context: Context) => Rows {
  const steps = written.map((step) => compileStep(step, compiler));
  return (from, context) => {
    let rows = from;
    for (const step of steps) rows = visit(context, new Rows(step(rows, context))).rows;
    return new Rows(rows);
  };
}

function compileStep(step: Step, compiler: Compiler): StepEvaluator {
  if (step.kind === 'predicate') return compilePredicate(step.test, compiler);
  const { name, position } = step;
  compiler.reads.rowFields.push({ name, position });
  return (rows, context) => rows.flatMap(({ scope }) => rowsIn(visit(context, scope.field(name)), scope));
}

function compilePredicate(syntax: Syntax, compiler: Compiler): StepEvaluator {
  const test = compiler.value(syntax);
  // A number picks a row by its place, but `[age]` asks whether the row has an age.
  const readsRow = syntax.kind !== 'call' && 'inRow' in syntax && syntax.inRow;
  return (rows, { scope, work }) => {
    const repeated = new Set<string>();
    return rows.filter((row, index) => {
      const result = test({ scope, work, tested: { row, place: index + 1, size: rows.length, repeated } });
      return typeof result === 'number' && !readsRow ? result === index + 1 : toBoolean(result);
    });
  };
}
