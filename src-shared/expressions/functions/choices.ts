import { isEmpty, toNumber, toText, toValue, toYesNo } from '../convert';
import { ExpressionError } from '../expression-error';
import type { Result } from '../scope';
import type { Mention, Syntax } from '../syntax';
import { argument, eager, type FunctionTable } from './definition';

const QUOTED_FIELD = /^(\s*)(?:\$\{([^{}\s]+)\}|(?:[^\s${}[\]]*\/)?([^\s${}[\]/]+))\s*$/;

function codesOf(result: Result): string[] {
  const value = toValue(result);
  if (Array.isArray(value)) return value;
  if (typeof value === 'boolean') return [value ? 'yes' : 'no'];
  return toText(value).match(/[^ \t\r\n]+/g) ?? [];
}

function isSelected(choices: Result, wanted: Result): boolean {
  const value = toValue(choices);
  if (typeof value === 'boolean') return value === toYesNo(wanted);
  const code = toText(wanted);
  if (Array.isArray(value) && value.length > 0) return value.includes(code) || value.includes(code.trim());
  // Searching the text, rather than its words, also finds a single choice whose code has a space.
  return ` ${toText(value)} `.includes(` ${code.trim()} `);
}

/** XLSForm puts the field in quotes, and a converted form has its path there. */
function choiceField(syntax: Syntax): Mention {
  if (syntax.kind === 'field') return { name: syntax.name, position: syntax.position };
  const [, space = '', key, lastStep] = (syntax.kind === 'literal' && QUOTED_FIELD.exec(String(syntax.value))) || [];
  const name = key ?? lastStep;
  if (name !== undefined) return { name, position: syntax.position + 1 + space.length };
  throw new ExpressionError("The second argument of jr:choice-name() names a field, as in '${key}'.", syntax.position);
}

const pullData = eager(4, 4, (values, scope) => {
  const [lookup = '', column = '', keyColumn = '', key = ''] = values.map(toText);
  return scope.pullData(lookup, column, keyColumn, key);
});

export const choiceFunctions: FunctionTable = {
  selected: eager(2, 2, ([choices = null, code = null]) => isSelected(choices, code)),
  'count-selected': eager(1, 1, ([choices = null]) => codesOf(choices).length),
  'selected-at': eager(2, 2, ([choices = null, index = null]) => codesOf(choices)[Math.trunc(toNumber(index))] ?? ''),
  'jr:choice-name': {
    min: 2,
    max: 2,
    compile(call, compiler) {
      const chosen = compiler.value(argument(call, 0));
      const field = choiceField(argument(call, 1));
      compiler.reads.references.push(field);
      return (context) => {
        const value = toValue(chosen(context));
        if (isEmpty(value)) return '';
        const codes = typeof value === 'string' ? [value] : codesOf(value);
        return codes.map((code) => context.scope.choiceLabel(field.name, code)).join(', ');
      };
    },
  },
  pulldata: {
    ...pullData,
    compile(call, compiler) {
      const lookup = argument(call, 0);
      if (lookup.kind === 'literal')
        compiler.reads.lookups.push({ name: toText(lookup.value), position: lookup.position });
      return pullData.compile(call, compiler);
    },
  },
};
