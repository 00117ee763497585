import { nearestName } from '../../../src-shared/expressions/functions/nearest-name';
import type { Lookup } from '../../../src-shared/profile/lookup';
import { quoted } from '../../../src-shared/text/wording';
import { attributesOf, OWN_COLUMNS } from './lists';
import type { Looks } from './looks';
import { type Item, repeatOf } from './outline';
import type { QuestionType } from './question-types';
import type { Reading } from './reading';
import { cellIn } from './sheets';
import type { Typed } from './typed';

type Select = Extract<QuestionType, { list: string }>;

/** More radio buttons than this are slower to use than a list that is searched by typing. */
const RADIO_LIMIT = 12;
const SEARCHES: Record<string, (column: string, text: string) => string> = {
  matches: (column, text) => `${column} = ${text}`,
  contains: (column, text) => `contains(${column}, ${text})`,
  startswith: (column, text) => `starts-with(${column}, ${text})`,
  endswith: (column, text) => `ends-with(${column}, ${text})`,
};

const unquoted = (text = ''): string => text.replace(/^['"‘’“”]|['"‘’“”]$/g, '').trim();

function missingFile(item: Item, file: string, { findings }: Reading): undefined {
  findings.note(
    item.row,
    `${file} did not come with the form, so the answer is typed in, and not chosen. Import the form again with that file.`,
  );
  return undefined;
}

/** In `search()`, the list's rows name the file's columns, but for those with a number, which are choices as usual. */
function searched(item: Item, list: Lookup, search: string, reading: Reading): { lookup?: Lookup; filter?: string } {
  const [name, how, columns, text, column, value] =
    search.match(/(?:'[^']*'|"[^"]*"|\([^()]*\)|[^,])+/g)?.map((part) => part.trim()) ?? [];
  const file = `${unquoted(name).replace(/\.csv$/i, '')}.csv`;
  const fixed = list.options.filter(({ code }) => /^-?\d+$/.test(code));
  const naming = list.options.find((option) => !fixed.includes(option));
  if (!naming) return { lookup: list };
  const first = (names: string): string => names.replace(/,.*/s, '').trim();
  const label =
    typeof naming.label === 'string'
      ? first(naming.label)
      : Object.fromEntries(Object.entries(naming.label).map(([tag, names]) => [tag, first(names)]));
  const lookup =
    reading.lists.inFile(file, { value: naming.code, label }, item.row, fixed) ?? missingFile(item, file, reading);
  const test = Object.hasOwn(SEARCHES, unquoted(how)) ? SEARCHES[unquoted(how)] : undefined;
  if (!test || !text) return { lookup };
  const matches = unquoted(columns)
    .split(',')
    .map((each) => test(each.trim(), text))
    .join(' or ');
  const found = column && value ? `(${matches}) and ${unquoted(column)} = ${value}` : matches;
  return { lookup, filter: [found, ...fixed.map(({ code }) => `code = '${code}'`)].join(' or ') };
}

function lookupOf(
  item: Item,
  { list, fromFile }: Select,
  looks: Looks,
  reading: Reading,
): { lookup?: Lookup; filter?: string } {
  const { lists, findings } = reading;
  if (fromFile || (/\.(csv|xml|geojson)$/i.test(list) && !lists.onSheet(list))) {
    const file = /\.\w+$/.test(list) ? list : `${list}.csv`;
    const [value, label] = /\.geojson$/i.test(file) ? ['id', 'title'] : ['name', 'label'];
    const columns = { value: looks.parameter('value') || value, label: looks.parameter('label') || label };
    return { lookup: lists.inFile(file, columns, item.row) ?? missingFile(item, file, reading) };
  }
  const lookup = lists.onSheet(list);
  if (lookup) return looks.search ? searched(item, lookup, looks.search, reading) : { lookup };
  // Some publishers add this one list to their forms only as they deploy them.
  if (/^yes_?no$/i.test(list)) {
    findings.note(item.row, `There is no list ${quoted(list)} on the sheet “choices”, so “yes” and “no” are offered.`);
    return { lookup: lists.yesOrNo(list) };
  }
  const nearest = nearestName(list, lists.names());
  findings.fault(
    item.row,
    `There is no list ${quoted(list)} on the sheet “choices”.${nearest ? ` Did you mean ${quoted(nearest)}?` : ''}`,
  );
  return {};
}

/** `select_one ${name}` offers the answers that the rows of a repeat have given. */
function fromRepeat(item: Item, select: Select, name: string, { outline, logic, findings }: Reading): Typed {
  const source = outline.named(name, item).find((each) => repeatOf(each));
  const repeat = source && repeatOf(source);
  if (!repeat)
    findings.fault(item.row, `The choices come from ${quoted(select.list)}, which is no question in a repeat.`);
  if (!repeat || select.kind !== 'select_one') {
    findings.note(
      item.row,
      'Only one of a repeat’s answers can be offered as a choice. Here the answers are typed in.',
    );
    return { type: 'tags' };
  }
  const filter = cellIn(item.row, 'choice_filter');
  // In the filter, a question of that repeat is the tested row's.
  const test = filter.replace(/\$\{([^{}]*)\}/g, (written, each: string) =>
    outline.named(each, item).some((named) => repeatOf(named) === repeat) ? each : written,
  );
  const all = `\${${repeat.name}}`;
  const read = (rows: string): string | undefined => logic.expression(`${rows}/${name}`, item, 'choice_filter');
  return { type: 'combobox', optionsFrom: (filter && read(`${all}[${test}]`)) || read(all) };
}

export function selectOf(item: Item, select: Select, looks: Looks, reading: Reading): Typed {
  const referred = /^\$\{(.*)\}$/.exec(select.list)?.[1];
  if (referred) return fromRepeat(item, select, referred, reading);
  const { lookup: found, filter: searchFilter } = lookupOf(item, select, looks, reading);
  if (!found) return { type: 'text' };
  // The heading of a table of questions, which takes no answer.
  if (looks.has('label') && !item.row.cells.has('calculation')) return { type: 'note' };
  const lookup = select.orOther ? reading.lists.withOther(found) : found;
  const filters = [cellIn(item.row, 'choice_filter'), searchFilter ?? ''].filter(Boolean);
  const written = filters.length > 1 ? `(${filters.join(') and (')})` : filters[0];
  const filter =
    written &&
    reading.logic.expression(written, item, 'choice_filter', new Set([...attributesOf(lookup), ...OWN_COLUMNS]));
  const common = {
    lookup: lookup.key,
    optionFilter: filter && select.orOther ? `(${filter}) or name = 'other'` : filter,
  };
  if (select.kind === 'rank') return { type: 'multi_choice', ...common, appearance: 'ranking' };
  const isFolded = looks.has('minimal', 'autocomplete', 'autocomplete_chars', 'search');
  if (select.kind === 'select_one')
    return {
      type: 'choice',
      ...common,
      appearance: isFolded || lookup.options.length > RADIO_LIMIT ? 'dropdown' : 'radios',
    };
  return {
    type: 'multi_choice',
    ...common,
    appearance: isFolded ? 'dropdown' : lookup.options.length > 3 * RADIO_LIMIT ? undefined : 'checkboxes',
  };
}
