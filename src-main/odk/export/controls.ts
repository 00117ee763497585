import type { Field, FieldOf } from '../../../src-shared/fields/catalogue';
import { digitsOf } from '../../../src-shared/fields/exact-number';
import type { Question } from '../layout';
import type { Gaps } from './gaps';
import type { Row } from './texts';
import type { Translator } from './translate';
import { atom, call, joined, literal, operation, type XPath } from './xpath';

/** Past this, a phone's list needs a box to search in. */
const SEARCHED_FROM = 20;
const MULTILINE = { type: 'text', appearance: 'multiline' };

const PLAIN: Partial<Record<Field['type'], Row>> = {
  long_text: MULTILINE,
  rich_text: MULTILINE,
  comments: MULTILINE,
  json: MULTILINE,
  secret: { type: 'text', appearance: 'masked' },
  phone: { type: 'text', appearance: 'numbers' },
  note: { type: 'note' },
  integer: { type: 'integer' },
  duration: { type: 'integer' },
  decimal: { type: 'decimal' },
  currency: { type: 'decimal' },
  percent: { type: 'decimal' },
  date_range: { type: 'date' },
  date_time: { type: 'dateTime' },
  time: { type: 'time' },
  photo: { type: 'image' },
  file: { type: 'file' },
  documents: { type: 'file' },
};

export const isSlider = (field: Field): field is FieldOf<'integer' | 'decimal'> & { min: number; max: number } =>
  (field.type === 'integer' || field.type === 'decimal') &&
  field.appearance === 'slider' &&
  ![field.min, field.max, field.type === 'integer' || field.step].includes(undefined);

function cascade({ parentField, lookup }: FieldOf<'choice' | 'multi_choice'>, at: Translator): XPath[] {
  const options = at.form.lists.optionsOf(lookup);
  if (parentField === undefined || options.every(({ parent }) => parent === undefined)) return [];
  const [chooser, chosen] = [at.resolve(parentField).field, at.reference(parentField)];
  const names = at.namesOf(chooser);
  if (names) at.form.lists.noteCodes(lookup, 'parent', names);
  const fits =
    chooser.type === 'multi_choice' ? call('selected', chosen, atom('parent')) : operation(atom('parent'), '=', chosen);
  const hasNone = operation(call('string-length', atom('parent')), '=', literal(0));
  return [options.some(({ parent }) => parent === undefined) ? operation(fits, 'or', hasNone) : fits];
}

function select(field: FieldOf<'choice' | 'multi_choice'>, at: Translator, gaps: Gaps): Row {
  const { lists } = at.form;
  const { lookup, optionFilter, appearance } = field;
  const count = lists.optionsOf(lookup).length;
  if (count === 0) {
    gaps.add(
      at.site.model,
      field,
      'Its lookup has no options, and XLSForm takes no empty list. The phone asks for text.',
    );
    return { type: 'text' };
  }
  const filters = gaps.attempt(at.site.model, field, 'The phone offers every option.', () => [
    ...cascade(field, at),
    ...(optionFilter ? [at.testing({ kind: 'list', lookup }).condition(optionFilter)] : []),
  ]);
  const kind = field.type === 'choice' ? 'select_one' : appearance === 'ranking' ? 'rank' : 'select_multiple';
  return {
    type: `${kind} ${lists.ofLookup(lookup)}`,
    appearance:
      appearance === 'dropdown'
        ? count > SEARCHED_FROM
          ? /* English */ 'minimal autocomplete'
          : 'minimal'
        : undefined,
    choice_filter: joined('and', filters ?? [])?.text,
  };
}

/** One level of the hierarchy, narrowed by the question before it. */
function unit({ field, part }: Question, siblings: Question[], at: Translator, gaps: Gaps): Row {
  const { model } = at.site;
  const level = part ? Number(part.replace('level', '')) : siblings.length;
  if (!model.context.units().all.some(({ active }) => active)) {
    gaps.add(model, field, 'The profile has no administrative units yet. The phone asks for text.');
    return { type: 'text' };
  }
  const named = siblings.flatMap((each) => (each.part ? atom(`\${${each.name}}`) : []));
  if (!part && !('level' in field && field.level))
    return { type: 'calculate', calculation: named.reduce((above, each) => call('coalesce', each, above)).text };
  const above = named[level - 2];
  return {
    type: `select_one ${at.form.lists.ofUnits(level)}`,
    appearance: 'minimal',
    choice_filter: above && operation(atom('parent'), '=', above).text,
  };
}

/** A question's type, with its appearance, parameters and filter. */
export function controlOf(question: Question, siblings: Question[], at: Translator, gaps: Gaps): Row {
  const { field, part } = question;
  if (isSlider(field))
    return {
      type: 'range',
      parameters: `start=${digitsOf(field.min)} end=${digitsOf(field.max)} step=${digitsOf(field.step ?? 1)}`,
    };
  switch (field.type) {
    case 'choice':
    case 'multi_choice':
      return select(field, at, gaps);
    case 'admin_unit':
      return field.compute ? { type: 'text' } : unit(question, siblings, at, gaps);
    case 'yes_no':
      return { type: `select_one ${at.form.lists.yesNo}` };
    case 'date':
      return {
        type: 'date',
        appearance: { month: 'month-year', year: 'year', day: undefined }[field.appearance ?? 'day'],
      };
    case 'geometry':
      return {
        type: field.shape.endsWith('point') ? 'geopoint' : field.shape.endsWith('line') ? 'geotrace' : 'geoshape',
      };
    case 'signature':
      return field.appearance === 'sign_off' ? { type: 'acknowledge' } : { type: 'image', appearance: 'signature' };
    case 'combobox': {
      const [, key] = /^\$\{([^{}]+)\}$/.exec(field.optionsFrom ?? '') ?? [];
      const rows = key && gaps.attempt(at.site.model, field, 'The phone asks for text.', () => at.reference(key));
      if (field.optionsFrom && !key)
        gaps.add(
          at.site.model,
          field,
          'The phone asks for text, since it cannot narrow the rows that it offers in this way.',
        );
      return { type: rows ? `select_one ${rows.text}` : 'text' };
    }
    default:
      if (part === 'type' && field.type === 'documents')
        return { type: `select_one ${at.form.lists.ofLookup(field.lookup)}` };
      return part === 'position' ? { type: 'geopoint' } : (PLAIN[field.type] ?? { type: 'text' });
  }
}
