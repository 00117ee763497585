import { type Compiler, type Evaluator, type Reads, scopeOf, visit } from './context';
import { toBoolean, toNumber } from './convert';
import { ExpressionError } from './expression-error';
import { compileCall } from './functions/catalogue';
import { compileInstance } from './instance';
import { OverLimit } from './limits';
import { OPERATORS } from './operators';
import { parse } from './parse';
import { compilePath, compileUnion } from './paths';
import { type Result, Rows, type Scope } from './scope';
import type { Syntax } from './syntax';

export { ExpressionError };

export interface Expression extends Readonly<Reads> {
  readonly source: string;
  /** Throws for no answer: what cannot be worked out is empty or false. */
  evaluate(scope: Scope): Result;
}

/** Throws an `ExpressionError` at the first mistake. The caller checks that the fields exist. */
export function compileExpression(source: string): Expression {
  const compiler: Compiler = {
    reads: { references: [], columns: [], rowFields: [], lookups: [], usesSelf: false, usesPosition: false },
    value: (syntax) => compileInstance(syntax, compiler, false) ?? compile(syntax, compiler),
    rows: (syntax) =>
      syntax.kind === 'field'
        ? compileField(syntax, compiler, true)
        : (compileInstance(syntax, compiler, true) ?? compile(syntax, compiler)),
  };
  const run = compiler.value(parse(source));
  return {
    source,
    ...compiler.reads,
    evaluate(scope) {
      try {
        return run({ scope, tested: null, work: { rowVisits: 0 } });
      } catch (error) {
        if (error instanceof OverLimit) return null;
        throw error;
      }
    },
  };
}

function compile(syntax: Syntax, compiler: Compiler): Evaluator {
  switch (syntax.kind) {
    case 'literal':
      return () => syntax.value;
    case 'field':
      return compileField(syntax, compiler, false);
    case 'name': {
      const { name, position, inRow } = syntax;
      compiler.reads[inRow ? 'rowFields' : 'columns'].push({ name, position });
      if (inRow) return (context) => visit(context, scopeOf(context, true).field(name));
      return ({ scope }) => scope.column(name);
    }
    case 'self':
      if (syntax.inRow) return ({ tested }) => tested?.row.answer ?? null;
      compiler.reads.usesSelf = true;
      return ({ scope }) => scope.self();
    case 'parent':
      throw new ExpressionError('“..” has no value of its own. Write position(..) or ../key.', syntax.position);
    case 'negate': {
      const operand = compiler.value(syntax.operand);
      return (context) => -toNumber(operand(context));
    }
    case 'and':
    case 'or': {
      const operands = syntax.operands.map(compiler.value);
      const decisive = syntax.kind === 'or';
      return (context) => {
        for (const operand of operands) if (toBoolean(operand(context)) === decisive) return decisive;
        return !decisive;
      };
    }
    case 'chain': {
      const first = compiler.value(syntax.first);
      const rest = syntax.rest.map((link) => ({
        apply: OPERATORS[link.operator],
        operand: compiler.value(link.operand),
      }));
      return (context) => {
        let result = first(context);
        for (const { apply, operand } of rest) result = apply(result, operand(context));
        return result;
      };
    }
    case 'union':
      return compileUnion(syntax.operands, compiler);
    case 'path':
      return compilePath(syntax, compiler);
    case 'call':
      return compileCall(syntax, compiler);
  }
}

function compileField(syntax: Extract<Syntax, { kind: 'field' }>, compiler: Compiler, whole: boolean): Evaluator {
  const { name, position, inRow } = syntax;
  compiler.reads.references.push({ name, position });
  if (whole || inRow) return (context) => visit(context, scopeOf(context, inRow).field(name));
  return (context) => {
    const { scope, tested } = context;
    if (!tested?.repeated.has(name)) {
      const value = visit(context, scope.field(name));
      if (!tested || !(value instanceof Rows)) return value;
      tested.repeated.add(name);
    }
    // In `${members}[${age} >= 18]` the author means the age in each row, not always the first row's.
    return visit(context, tested.row.scope.field(name));
  };
}
