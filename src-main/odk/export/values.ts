import { parse } from '../../../src-shared/expressions/parse';
import { compileExpression } from '../../../src-shared/expressions/compile';
import type { Field, FieldOf } from '../../../src-shared/fields/catalogue';
import type { CodePart } from '../../../src-shared/fields/code';
import { Unreadable } from '../../../src-shared/fields/field-type';
import { answerOf, fileTextOf, readValue } from '../../../src-shared/fields/values';
import { scaleOf } from './bounds';
import { type Gaps, Inexpressible } from './gaps';
import type { Row } from './texts';
import type { Translator } from './translate';
import { atom, call, joined, literal, operation, type XPath } from './xpath';

/** pyxform takes a default with any of these for an expression. */
const LIKE_AN_EXPRESSION = /^(?![\p{L}_][\p{L}\d_.-]*$).*(?:[([*|+]|\$\{|-(?!\d)|\b(?:div|mod)\b)/su;
const WITHOUT_VALUES = 'photo file documents signature comments link user address date_range json'.split(' ');
const DATE_MARKS: Record<string, string> = { YYYY: '%Y', YY: '%y', MM: '%m', DD: '%d' };

function codePart(part: CodePart, separator: string, at: Translator): XPath {
  if (part.kind === 'text') return literal(part.text);
  if (part.kind === 'date') {
    const format = (part.format ?? 'YYYY').replace(/YYYY|YY|MM|DD/g, (mark) => DATE_MARKS[mark] ?? mark);
    return call('format-date', part.field ? at.reference(part.field) : call('today'), literal(format));
  }
  if (part.kind !== 'field')
    throw new Inexpressible('A phone cannot draw serials, random digits or initials that no other record has.');
  const { field } = at.resolve(part.field);
  const isPlain =
    ['text', 'integer', 'date', 'choice'].includes(field.type) || (field.type === 'admin_unit' && separator === '/');
  if (!isPlain || at.namesOf(field)?.renamed.size)
    throw new Inexpressible('A phone would spell one of its parts otherwise.');
  return at.reference(part.field);
}

/** A code that is only its parts, and empty until they are all there. */
function codeOf({ parts, separator = '/' }: FieldOf<'code'>, at: Translator): XPath {
  if (parts.length === 0) throw new Inexpressible('An extension makes it.');
  const shown = parts.filter((part) => !('hidden' in part && part.hidden));
  const pieces = shown.flatMap((part, index) => [
    codePart(part, separator, at),
    ...(index < shown.length - 1 ? [literal(part.after ?? separator)] : []),
  ]);
  const needed = parts.flatMap((part) =>
    'field' in part && part.field ? operation(at.reference(part.field), '!=', literal('')) : [],
  );
  const isWhole = joined('and', needed);
  return isWhole ? call('if', isWhole, call('concat', ...pieces), literal('')) : call('concat', ...pieces);
}

/** An expression's result, rounded as its field would round it. */
function fitted(source: string, field: Field, at: Translator): XPath {
  if (WITHOUT_VALUES.includes(field.type) || (field.type === 'geometry' && field.notation !== 'odk'))
    throw new Inexpressible('A phone cannot work out such a value.');
  const [result, syntax, scale] = [at.result(source), parse(source), scaleOf(field)];
  const isCallOf = (...names: string[]): boolean => syntax.kind === 'call' && names.includes(syntax.name);
  if (field.type === 'integer')
    return isCallOf('int', 'count', 'count-selected', 'position') ? result : call('int', result);
  if (field.type === 'date') return syntax.kind === 'chain' ? call('date', result) : result;
  return scale !== undefined || field.type === 'duration' ? call('round', result, literal(scale ?? 0)) : result;
}

/** Undefined for a field that is answered. It throws where a phone cannot work the value out. */
export function calculationOf(field: Field, at: Translator): XPath | undefined {
  if (field.type === 'code') return field.editable ? undefined : codeOf(field, at);
  return field.compute ? fitted(field.compute, field, at) : undefined;
}

function fixedDefault(field: Field, at: Translator): { text: string; isExpression: boolean } | undefined {
  const { context } = at.site.model;
  if (field.default === undefined) return undefined;
  if (field.type.startsWith('date') && (field.default === 'today' || field.default === 'now'))
    return { text: `${field.default}()`, isExpression: true };
  const value = readValue(field.default, field, context);
  if (value === null || value instanceof Unreadable) return undefined;
  const isTyped =
    field.type !== 'admin_unit' &&
    !WITHOUT_VALUES.includes(field.type) &&
    (field.type !== 'geometry' || field.notation === 'odk');
  if (!isTyped) throw new Inexpressible('XLSForm has no way to write it.');
  const names = at.namesOf(field);
  const answer =
    names || field.type === 'geometry'
      ? [answerOf(value, field, context)].flat().map(String)
      : [fileTextOf(value, field)];
  const text =
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : answer.map((each) => names?.nameOf(each) ?? each).join(' ');
  const isExpression = field.type !== 'geometry' && !/^(?:date|time)/.test(field.type) && LIKE_AN_EXPRESSION.test(text);
  return { text: isExpression ? call('string', literal(text)).text : text, isExpression };
}

/** How a question that is answered gets a value by itself: its default and its trigger. */
export function startOf(field: Field, name: string, at: Translator, gaps: Gaps): Row {
  const { model } = at.site;
  const { trigger, defaultFrom, keep } = field;
  const attempt = <T>(consequence: string, work: () => T): T | undefined =>
    gaps.attempt(model, field, consequence, work);
  // A calculation that reads its own field keeps what is typed, on a phone too.
  if (defaultFrom && (defaultFrom === trigger?.compute || compileExpression(defaultFrom).usesSelf))
    return { calculation: attempt('The phone does not fill it in.', () => at.result(defaultFrom).text) };

  const fixed = attempt('The phone starts with it empty.', () => fixedDefault(field, at));
  const computed = defaultFrom && attempt('The phone starts with it empty.', () => fitted(defaultFrom, field, at));
  const start = computed
    ? { text: /\(|\$\{/.test(computed.text) ? computed.text : call('string', computed).text, isExpression: true }
    : fixed;
  const last = atom(`\${last-saved#${name}}`);
  const isKept = keep === true && !model.holder() && !WITHOUT_VALUES.includes(field.type);
  const row: Row = {
    default: !isKept
      ? start?.text
      : start
        ? call('coalesce', last, start.isExpression ? atom(start.text) : literal(start.text)).text
        : last.text,
  };
  const triggered =
    trigger &&
    attempt('The phone does not set it when other answers change.', () => {
      const [source, other] = trigger.fields.map((key) => at.resolve(key).field);
      if (!source || other || source.compute || source.mode === 'hidden')
        throw new Inexpressible('A trigger that every server takes is one question that is answered.');
      return {
        trigger: at.reference(source.key).text,
        calculation: trigger.compute && fitted(trigger.compute, field, at).text,
      };
    });
  return { ...row, ...triggered };
}
