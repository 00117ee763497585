import { compileExpression, ExpressionError } from '../../../src-shared/expressions/compile';
import { FUNCTIONS } from '../../../src-shared/expressions/functions/catalogue';
import { parse } from '../../../src-shared/expressions/parse';
import type { Field } from '../../../src-shared/fields/catalogue';
import { readNumber } from '../../../src-shared/fields/exact-number';
import { readPlaces } from '../../../src-shared/geometry/odk-places';
import { GEOMETRY_TYPES, kindOf } from '../../../src-shared/geometry/shape';
import type { Json } from '../../../src-shared/json';
import { quoted } from '../../../src-shared/text/wording';
import { type Item, repeatOf } from './outline';
import type { Reading } from './reading';
import { cellIn } from './sheets';
import type { Typed } from './typed';

export type ValueRules = Pick<Field, 'default' | 'defaultFrom' | 'compute' | 'trigger' | 'keep'>;

const NO_VALUE = new Set(['note', 'photo', 'file', 'signature']);

/** A question's own name as `current()`, but where it picks among the rows of its repeat. */
export function withSelf(source: string, key: string): string {
  const rewritten = source.replace(/\[[^\]]*\]|(?:indexed-repeat\s*\(\s*|['"])?\$\{[^{}]*\}(?:\s*[[/])?/g, (written) =>
    written === `\${${key}}` ? 'current()' : written,
  );
  try {
    return compileExpression(rewritten).source;
  } catch (error) {
    // Some functions take only a name. The profile's check then finds the circle, and its row.
    if (error instanceof ExpressionError) return source;
    throw error;
  }
}

function isExpression(text: string, { type }: Typed): boolean {
  const calls = [...text.matchAll(/([a-z][\w:-]*)\(/g)].map(([, name = '']) => name);
  const isSum =
    (type === 'integer' || type === 'decimal') && /^[\d\s.()]+([-+*]|div|mod)([\d\s.()+*-]|div|mod)+$/.test(text);
  return isSum || /\$\{|^\.\.\/\S+$/.test(text) || calls.some((name) => FUNCTIONS.has(name) || name === 'instance');
}

function literalFor(text: string, typed: Typed): Json {
  if (typed.type === 'integer' || typed.type === 'decimal') return readNumber(text) ?? text;
  if (typed.type === 'geometry') return readPlaces(text, kindOf(GEOMETRY_TYPES[typed.shape])) ?? text;
  if (typed.type === 'time') return text.replace(/(?<=:\d\d)(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/, '');
  return typed.type === 'multi_choice' ? text.split(/\s+/) : text;
}

function defaultOf(item: Item, typed: Typed, { logic, findings }: Reading): ValueRules {
  const text = cellIn(item.row, 'default');
  if (!text) return {};
  if (!isExpression(text, typed)) return { default: literalFor(text, typed) };
  const last = `\${last-saved#${item.name}}`;
  const [, fallback] = /^coalesce\(\s*,(.*)\)$/s.exec(text.replace(last, '')) ?? [];
  if (repeatOf(item) || !(text === last || (fallback && text.includes(last))))
    return { defaultFrom: logic.expression(text, item, 'default') };
  findings.note(item.row, 'A new record starts with the answer that was saved last, until the window is closed.');
  const literal = fallback && /^\s*(?:'([^']*)'|"([^"]*)"|(-?[\d.]+))\s*$/.exec(fallback)?.slice(1).find(Boolean);
  if (fallback && !literal)
    findings.note(item.row, `The default for when nothing was saved is left out. It was: ${fallback}`);
  return { keep: true, default: literal ? literalFor(literal, typed) : undefined };
}

/** The keys of the questions whose change sets this one. */
function triggersOf(item: Item, { outline, findings }: Reading): string[] {
  const written = cellIn(item.row, 'trigger');
  const names = [...written.matchAll(/\$\{\s*([^{}]*?)\s*\}/g)].map(([, name = '']) => name);
  if (written && names.length === 0)
    findings.fault(item.row, `The trigger is ${quoted(written)}. It must name a question, as in \${name}.`);
  return names.flatMap((name) => {
    const source = outline.named(name, item).find(({ type }) => type.kind !== 'group');
    if (!source)
      findings.note(item.row, `The trigger names ${quoted(name)}, which is not in the form, so it never fires.`);
    return source?.key ?? [];
  });
}

/** How a question gets a value without being answered: its default, calculation and trigger. */
export function valueRules(item: Item, typed: Typed, isTypedIn: boolean, reading: Reading): ValueRules {
  const { row } = item;
  const { findings, logic } = reading;
  const given = ['default', 'calculation', 'trigger'].filter((column) => row.cells.has(column));
  if (NO_VALUE.has(typed.type) || typed.capture) {
    for (const column of given)
      findings.note(row, `This kind of question takes no ${column}. It was: ${cellIn(row, column)}`);
    return {};
  }
  const written = cellIn(row, 'calculation')
    .replace(/^(?:yes|true)$/i, 'true()')
    .replace(/^(?:no|false)$/i, 'false()');
  const read = written ? logic.expression(written, item, 'calculation') : undefined;
  const compute = read && withSelf(read, item.key);
  const start = defaultOf(item, typed, reading);
  if (row.cells.has('trigger')) {
    const fields = triggersOf(item, reading);
    return { ...start, trigger: fields.length > 0 && (compute || !written) ? { fields, compute } : undefined };
  }
  if (!compute) return start;
  const { usesSelf, references } = compileExpression(compute);
  const root = parse(compute);
  // A calculation that keeps what the field holds only ever fills it in, and leaves it open to be typed in.
  if (usesSelf || (isTypedIn && root.kind === 'call' && root.name === 'once')) {
    const fields = [...new Set(references.map(({ name }) => name))];
    return {
      ...start,
      defaultFrom: start.defaultFrom ?? compute,
      trigger: fields.length > 0 ? { fields, compute } : undefined,
    };
  }
  if (isTypedIn)
    findings.note(row, 'The question has a calculation, so it cannot be typed in. Give it a trigger to allow both.');
  if (given.includes('default')) findings.note(row, 'The calculation takes the place of the default.');
  return { compute };
}
