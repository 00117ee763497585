import { ExpressionError } from './expression-error';
import type { Call, Syntax } from './syntax';

const SHAPE = "instance('lookup')/root/item[column = ${field}]/column";

const isCallOf = (name: string, syntax: Syntax): syntax is Call => syntax.kind === 'call' && syntax.name === name;

export function isInstancePath(syntax: Syntax): boolean {
  return isCallOf('instance', syntax.kind === 'path' ? syntax.start : syntax);
}

/**
 * Rewrites a look-up of one value by one key as the `pulldata` call that means the same.
 * Returns any syntax that does not use `instance` or `jr:itext` as it is.
 */
export function withoutInstance(syntax: Syntax): Syntax {
  if (isCallOf('jr:itext', syntax)) {
    // A translated option keeps the id of its label in the column `itextId`.
    const [path, extra] = syntax.args;
    const call = path && !extra && isInstancePath(path) && asPullData(path, 'itextId', 'label');
    if (call) return call;
    throw new ExpressionError('jr:itext() can only read an option’s label. Use jr:choice-name().', syntax.position);
  }
  if (!isInstancePath(syntax)) return syntax;
  const call = asPullData(syntax);
  if (call) return call;
  throw new ExpressionError(`instance() can only look up one value by one key: ${SHAPE}.`, syntax.position);
}

function asPullData(path: Syntax, requiredColumn?: string, readColumn?: string): Call | null {
  if (path.kind !== 'path' || !isCallOf('instance', path.start) || path.steps.length !== 4) return null;
  const [lookup, extra] = path.start.args;
  const [root, item, filter, column] = path.steps;
  if (!lookup || extra || root?.kind !== 'child' || item?.kind !== 'child' || column?.kind !== 'child') return null;
  if (filter?.kind !== 'predicate' || filter.test.kind !== 'chain') return null;
  const [second, third] = filter.test.rest;
  if (second?.operator !== '=' || third || (requiredColumn && column.name !== requiredColumn)) return null;

  const { first } = filter.test;
  const [keyColumn, key] = first.kind === 'name' ? [first, second.operand] : [second.operand, first];
  if (keyColumn.kind !== 'name' || readsItem(key)) return null;
  const { position } = path;
  const text = (value: string): Syntax => ({ kind: 'literal', value, position });
  const args = [lookup, text(readColumn ?? column.name), text(keyColumn.name), key];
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
