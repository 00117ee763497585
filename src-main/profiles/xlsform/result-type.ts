import { parse } from '../../../src-shared/expressions/parse';
import type { Syntax } from '../../../src-shared/expressions/syntax';

export type ResultType = 'decimal' | 'yes_no' | 'text';

const NUMBERS = new Set(
  `number int floor ceiling abs round pow sqrt exp exp10 log log10 sin cos tan asin acos atan atan2 pi random count
  count-non-empty count-selected sum position string-length decimal-date-time decimal-time area enclosed-area distance`.split(
    /\s+/,
  ),
);
const CONDITIONS = new Set(
  'true false not boolean boolean-from-string selected regex contains starts-with ends-with checklist weighted-checklist'.split(
    ' ',
  ),
);

function typeOfSyntax(syntax: Syntax, isNumeric: (key: string) => boolean): ResultType {
  const shared = (parts: Syntax[]): ResultType => {
    const given = parts.filter((part) => part.kind !== 'literal' || part.value !== '');
    const [first = 'text', ...others] = given.map((part) => typeOfSyntax(part, isNumeric));
    return others.every((other) => other === first) ? first : 'text';
  };
  switch (syntax.kind) {
    case 'literal':
      return typeof syntax.value === 'number' ? 'decimal' : 'text';
    case 'field':
      return isNumeric(syntax.name) ? 'decimal' : 'text';
    case 'negate':
      return 'decimal';
    case 'and':
    case 'or':
      return 'yes_no';
    case 'chain':
      return /[<=>]/.test(syntax.rest[0]?.operator ?? '') ? 'yes_no' : 'decimal';
    case 'call':
      if (syntax.name === 'if') return shared(syntax.args.slice(1));
      if (syntax.name === 'indexed-repeat') return shared(syntax.args.slice(0, 1));
      if (['once', 'coalesce', 'min', 'max'].includes(syntax.name)) return shared(syntax.args);
      if (NUMBERS.has(syntax.name)) return 'decimal';
      return CONDITIONS.has(syntax.name) ? 'yes_no' : 'text';
    default:
      return 'text';
  }
}

/** A calculation has no type in XLSForm. One that is sure to be a number should sort and add up as one. */
export function resultType(source: string, isNumeric: (key: string) => boolean): ResultType {
  return typeOfSyntax(parse(source), isNumeric);
}
