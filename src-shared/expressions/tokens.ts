import { quoted } from '../text/wording';
import { ExpressionError } from './expression-error';

export interface Token {
  kind: 'number' | 'text' | 'field' | 'name' | 'symbol' | 'end';
  /** Without the quotes of a text, or the `${` and `}` of a field. */
  text: string;
  position: number;
}

// Spreadsheets curl quotes as they are typed, often at one end only, so any quote closes one of its family.
const TOKEN = new RegExp(
  [
    String.raw`(?<number>\d+(?:\.\d*)?|\.\d+)`,
    String.raw`['‘’](?<single>[^'‘’]*)['‘’]`,
    String.raw`["“”](?<double>[^"“”]*)["“”]`,
    String.raw`\$\{(?<field>[^{}]*)\}`,
    String.raw`(?<name>(?:jr:)?[\p{L}_][\p{L}\p{M}\p{N}_.-]*)`,
    String.raw`(?<foreign>==|<>|=>|=<|&&?|\|\||!(?!=)|[%^;])`,
    String.raw`(?<symbol>\.\.|[!<>]=|[-+*=<>()[\],./|])`,
    String.raw`[\s\u200b]+`,
  ].join('|'),
  'guy',
);
const KEY = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;

const SPELLINGS: Readonly<Record<string, string>> = {
  '==': '=',
  '<>': '!=',
  '=>': '>=',
  '=<': '<=',
  '&&': 'and',
  '&': 'concat(…)',
  '||': 'or',
  '!': 'not(…)',
  '%': 'mod',
  '^': 'pow(…)',
  ';': ',',
};

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let reached = 0;
  for (const match of source.matchAll(TOKEN)) {
    const { number, single, double, field, name, foreign, symbol } = match.groups ?? {};
    const position = match.index;
    const text = single ?? double;
    if (foreign)
      throw new ExpressionError(`Write ${quoted(SPELLINGS[foreign] ?? '')} in place of “${foreign}”.`, position);
    if (number) tokens.push({ kind: 'number', text: number, position });
    else if (name) tokens.push({ kind: 'name', text: name, position });
    else if (symbol) tokens.push({ kind: 'symbol', text: symbol, position });
    else if (text !== undefined) tokens.push({ kind: 'text', text, position });
    else if (field !== undefined) tokens.push({ kind: 'field', text: fieldKey(field.trim(), position), position });
    reached = position + match[0].length;
  }
  if (reached < source.length) throw new ExpressionError(whyUnreadable(source.slice(reached)), reached);
  return tokens;
}

function fieldKey(name: string, position: number): string {
  if (KEY.test(name)) return name;
  if (name.startsWith('last-saved#')) {
    throw new ExpressionError('An expression cannot read the last saved record.', position);
  }
  throw new ExpressionError(`${quoted(name)} is not a field’s key. Write a field as \${key}.`, position);
}

function whyUnreadable(rest: string): string {
  const [character = ''] = rest;
  if (`'‘’"“”`.includes(character)) return 'This text has no closing quote.';
  if (rest.startsWith('${')) return 'This field has no closing “}”.';
  if ('${'.includes(character)) return 'Write a field as ${key}.';
  return `${quoted(character)} has no meaning here. Put text in quotes.`;
}
