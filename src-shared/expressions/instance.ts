import { type Compiler, type Evaluator, visit } from './context';
import { toText, toValue } from './convert';
import { ExpressionError } from './expression-error';
import { compileSteps } from './paths';
import { type Answer, type Row, Rows, type Scope } from './scope';
import type { Call, Path, Syntax } from './syntax';

const SHAPE = "instance('lookup')/root/item[column = ${field}]/column";

const isCallOf = (name: string, syntax: Syntax): syntax is Call => syntax.kind === 'call' && syntax.name === name;

const isInstancePath = (syntax: Syntax): boolean =>
  isCallOf('instance', syntax.kind === 'path' ? syntax.start : syntax);

/**
 * Compiles `instance` and `jr:itext`, and gives undefined for any other syntax. Unless `allRows` are wanted, a
 * look-up by one key becomes the `pulldata` call that means the same, which reads no other row.
 */
export function compileInstance(syntax: Syntax, compiler: Compiler, allRows: boolean): Evaluator | undefined {
  if (isCallOf('jr:itext', syntax)) {
    // A translated option keeps the id of its label in the column `itextId`.
    const [path, extra] = syntax.args;
    const last = path?.kind === 'path' && !extra && isInstancePath(path) ? path.steps.at(-1) : undefined;
    if (path?.kind === 'path' && last?.kind === 'child' && last.name === 'itextId')
      return compiler.value({ ...path, steps: path.steps.with(-1, { ...last, name: 'label' }) });
    throw new ExpressionError('jr:itext() can only read an option’s label. Use jr:choice-name().', syntax.position);
  }
  if (!isInstancePath(syntax)) return undefined;
  const call = allRows ? null : asPullData(syntax);
  if (call) return compiler.value(call);
  const items = syntax.kind === 'path' && compileItems(syntax, compiler);
  if (!items) throw new ExpressionError(`instance() reads the rows of a lookup, as in ${SHAPE}.`, syntax.position);
  const readsColumn = syntax.steps.length > 2 && syntax.steps.at(-1)?.kind === 'child';
  return allRows || !readsColumn ? items : (context) => toValue(items(context)) ?? '';
}

function itemOf(columns: (name: string) => Answer, place: number, outer: Scope): Row {
  return {
    answer: null,
    scope: Object.assign(Object.create(outer) as Scope, { field: columns, position: () => place }),
  };
}

function compileItems({ start, steps }: Path, compiler: Compiler): Evaluator | undefined {
  const [lookup, extra] = start.kind === 'call' ? start.args : [];
  const [root, item, ...rest] = steps;
  if (lookup?.kind !== 'literal' || extra || root?.kind !== 'child' || item?.kind !== 'child') return undefined;
  const name = toText(lookup.value);
  const { rowFields, lookups } = compiler.reads;
  lookups.push({ name, position: lookup.position });
  const known = rowFields.length;
  const follow = compileSteps(rest, compiler);
  // These names are columns, and no fields of the form.
  rowFields.length = known;
  return (context) => {
    const rows = context.scope.items(name).map((columns, index) => itemOf(columns, index + 1, context.scope));
    return follow(visit(context, new Rows(rows)).rows, context);
  };
}

function asPullData(path: Syntax): Call | null {
  if (path.kind !== 'path' || !isCallOf('instance', path.start) || path.steps.length !== 4) return null;
  const [lookup, extra] = path.start.args;
  const [root, item, filter, column] = path.steps;
  if (!lookup || extra || root?.kind !== 'child' || item?.kind !== 'child' || column?.kind !== 'child') return null;
  if (filter?.kind !== 'predicate' || filter.test.kind !== 'chain') return null;
  const [second, third] = filter.test.rest;
  if (second?.operator !== '=' || third) return null;

  const { first } = filter.test;
  const [keyColumn, key] = first.kind === 'name' ? [first, second.operand] : [second.operand, first];
  if (keyColumn.kind !== 'name' || readsItem(key)) return null;
  const { position } = path;
  const text = (value: string): Syntax => ({ kind: 'literal', value, position });
  const args = [lookup, text(column.name), text(keyColumn.name), key];
  return { kind: 'call', name: 'pulldata', args, inRow: false, position };
}

/** Whether a key depends on the item being tested, which `pulldata` cannot express. */
function readsItem(syntax: Syntax): boolean {
  switch (syntax.kind) {
    case 'literal':
      return false;
    case 'negate':
      return readsItem(syntax.operand);
    case 'and':
    case 'or':
    case 'union':
      return syntax.operands.some(readsItem);
    case 'chain':
      return readsItem(syntax.first) || syntax.rest.some(({ operand }) => readsItem(operand));
    case 'path':
      return readsItem(syntax.start);
    case 'call':
      if (syntax.args.length > 0) return syntax.args.some(readsItem);
      return ['position', 'last', 'string-length', 'normalize-space'].includes(syntax.name);
    default:
      return syntax.inRow;
  }
}
