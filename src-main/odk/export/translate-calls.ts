import type { Call, Syntax } from '../../../src-shared/expressions/syntax';
import { Inexpressible } from './gaps';
import type { Translator } from './translate';
import { atom, call, literal, operation, wholePattern, type XPath } from './xpath';

const OF_NUMBERS = 'number int abs round pow sqrt exp exp10 log log10 sin cos tan asin acos atan atan2'.split(' ');
/** They take a question as it is, whatever it holds. */
const OF_QUESTIONS = 'count count-non-empty count-selected area enclosed-area distance position randomize'.split(' ');

const BLANK: Syntax = { kind: 'literal', value: '', position: 0 };

/** A phone has `pulldata` only for files, so the lookup goes among the choices. */
function pullData({ args, position }: Call, at: Translator): XPath {
  const [lookup = BLANK, column, keyColumn, key = BLANK] = args;
  if (lookup.kind !== 'literal' || column?.kind !== 'literal' || keyColumn?.kind !== 'literal')
    throw new Inexpressible('A phone must be told the lookup and its columns by name.');
  const child = (name: string | number) => ({ kind: 'child', name: String(name), position }) as const;
  const first: Syntax = { kind: 'name', name: String(keyColumn.value), inRow: true, position };
  const tests: Syntax[] = [{ kind: 'chain', first, rest: [{ operator: '=', operand: key }], position }];
  const keys = at.form.lists
    .optionsOf(String(lookup.value))
    .map(({ code, value = code, attributes, otherAttributes }) =>
      otherAttributes ? '' : (attributes?.[keyColumn.value] ?? value),
    );
  // ODK Collect stops with an error where several rows are used as one.
  if (new Set(keys).size < keys.length || keys.includes('')) tests.push({ kind: 'literal', value: 1, position });
  return at.raw({
    kind: 'path',
    start: { kind: 'call', name: 'instance', args: [lookup], inRow: false, position },
    steps: [
      child('root'),
      child('item'),
      ...tests.map((test) => ({ kind: 'predicate', test }) as const),
      child(column.value),
    ],
    position,
  });
}

export function translateCall(syntax: Call, at: Translator): XPath {
  const { name, args } = syntax;
  const [first = BLANK, second = BLANK, ...others] = args;
  const whole = (): XPath => call('int', at.value(first, 'number'));
  switch (name) {
    case 'if':
      return call(name, at.test(first), ...args.slice(1).map((each) => at.value(each)));
    case 'not':
    case 'boolean':
      return call(name, at.test(first));
    case 'coalesce':
      return args.map((each) => at.value(each)).reduceRight((later, each) => call(name, each, later));
    case 'selected':
    case 'starts-with':
    case 'contains': {
      const field = at.fieldOf(first);
      return call(
        name,
        name === 'selected' ? at.raw(first) : at.value(first),
        name === 'selected' || at.namesOf(field) ? at.valueFor(second, field) : at.value(second),
      );
    }
    case 'regex':
      return call(
        name,
        at.value(first),
        second.kind === 'literal' ? wholePattern(String(second.value)) : at.value(second),
      );
    case 'jr:choice-name': {
      const key =
        second.kind === 'field'
          ? second.name
          : second.kind === 'literal'
            ? (/([^\s${}/]+)\}?\s*$/.exec(String(second.value))?.[1] ?? '')
            : '';
      return call(name, at.raw(first), atom(`'${at.reference(key).text}'`));
    }
    case 'jr:itext':
      return at.raw(first);
    case 'pulldata':
      return pullData(syntax, at);
    case 'indexed-repeat':
      return call(
        name,
        ...[first, second, ...others].map((each) =>
          each.kind === 'field' ? at.reference(each.name) : at.value(each, 'number'),
        ),
      );
    case 'sum': {
      if (first.kind !== 'field') return call(name, at.raw(first));
      const rows = at.reference(first.name).text;
      // One empty row makes Enketo's sum empty.
      return at.fieldOf(first)?.type === 'yes_no'
        ? call('count', atom(`${rows}[. = 'yes']`))
        : call(name, atom(`${rows}[. != '']`));
    }
    // ODK Collect has neither of these.
    case 'floor':
    case 'ceiling': {
      const [past, step] = name === 'floor' ? ['<', '-'] : ['>', '+'];
      return call(
        'if',
        operation(at.value(first, 'number'), past, whole()),
        operation(whole(), step, literal(1)),
        whole(),
      );
    }
    case 'string':
      return call(name, args[0] ? at.value(first) : at.raw({ kind: 'self', inRow: syntax.inRow, position: 0 }));
    case 'join':
    case 'min':
    case 'max':
      return call(
        name,
        ...args.map((each) =>
          each.kind === 'field' && !each.inRow
            ? at.reference(each.name)
            : at.value(each, name === 'join' ? 'text' : 'number'),
        ),
      );
    case 'last':
      throw new Inexpressible('ODK Collect does not have last().');
    default: {
      const isCounted = OF_NUMBERS.includes(name) || name.endsWith('checklist');
      const argument = (each: Syntax): XPath =>
        !OF_QUESTIONS.includes(name)
          ? at.value(each, isCounted ? 'number' : 'text')
          : each.kind === 'field' && !each.inRow
            ? at.reference(each.name)
            : at.raw(each);
      return call(name, ...args.map(argument));
    }
  }
}
