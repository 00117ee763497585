import { isChartable } from '../../src-shared/charts/chartable';
import { FieldstoneError } from '../../src-shared/errors';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { showDuration } from '../../src-shared/fields/duration';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { readStored, textOf } from '../../src-shared/fields/values';
import type { Json } from '../../src-shared/json';
import { BY_CREATION, type ListQuery } from '../../src-shared/operations/records';
import type { Bar, Distribution } from '../../src-shared/operations/review';
import { labelIn } from '../../src-shared/profile/label';
import { isActive } from '../../src-shared/profile/profile';
import { holdsSeveral } from '../exports/readable-names';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { prepared } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import { histogram, type Tally, valueAtRank } from './histogram';
import { pacer } from '../jobs/pace';

const WINDOW = 4000;
/** A list this short is shown whole and in its own order, which may be a scale. */
const SHORT_LIST = 20;
const GROUPED = `SELECT data -> ? AS json, count(*) AS count FROM json_each(?) AS wanted
  CROSS JOIN records ON num = wanted.value GROUP BY 1`;

type Counts = Map<Json, number>;

function categoryBars(counts: Counts, field: Field, context: FieldContext): Bar[] {
  const lookup = typeOf(field).choices?.lookup(field);
  const options = lookup === undefined ? [] : context.options(lookup).options;
  const offered: Json[] =
    field.type === 'yes_no'
      ? [true, false]
      : options.flatMap((option) => (isActive(option) || counts.has(option.code) ? option.code : []));
  const isListed = offered.length > 0 && offered.length <= SHORT_LIST;
  const bars = (isListed ? offered : [...counts.keys()]).map((item) => ({
    label: textOf(holdsSeveral(field) ? [item] : item, field, context),
    count: counts.get(item) ?? 0,
  }));
  return isListed ? bars : bars.toSorted((a, b) => b.count - a.count || a.label.localeCompare(b.label));
}

function numberBars(counts: Counts, field: Field): Pick<Distribution, 'bars' | 'figures'> {
  const tallies = [...counts].map(([value, count]): Tally => [Number(value), count]).toSorted(([a], [b]) => a - b);
  if (tallies.length === 0) return { bars: [] };
  const exact = new Intl.NumberFormat('en', { maximumSignificantDigits: 15 });
  const show = (value: number): string =>
    field.type === 'duration'
      ? showDuration(Math.round(value))
      : exact.format(value) + (field.type === 'percent' ? '%' : '');
  const total = tallies.reduce((all, [, count]) => all + count, 0);
  const sum = tallies.reduce((all, [value, count]) => all + value * count, 0);
  const rounded = (value: number): number => Number(Math.abs(value) >= 1 ? value.toFixed(2) : value.toPrecision(3));
  const figures: [string, number][] = [
    ['Lowest', valueAtRank(tallies, 0)],
    ['Median', (valueAtRank(tallies, (total - 1) >> 1) + valueAtRank(tallies, total >> 1)) / 2],
    ['Mean', rounded(sum / total)],
    ['Highest', valueAtRank(tallies, total - 1)],
  ];
  if (field.type !== 'percent') figures.push(['Total', rounded(sum)]);
  const unit = field.type === 'currency' && field.currency ? `${field.currency} ` : '';
  return {
    bars: histogram(tallies, show),
    figures: figures.map(([label, value]) => ({ label, text: unit + show(value) })),
  };
}

/** How a field's values are spread over the records of a list. */
export async function distributionOf(
  { database, lists }: Workspace,
  model: EntityModel,
  key: string,
  query: ListQuery,
): Promise<Distribution> {
  const field = fieldOf(model, key);
  const { context } = model;
  if (!isChartable(field))
    throw new FieldstoneError(
      'bad_input',
      `${labelIn(field.label, context.language)} is neither a choice nor a number.`,
    );
  const nums = await lists.nums(model, { ...query, sort: { field: BY_CREATION, descending: false } });
  const grouped = prepared<{ json: string | null; count: number }>(database, GROUPED);
  const counts: Counts = new Map();
  const rest = { empty: 0, unreadable: 0 };
  const pace = pacer();
  for (let start = 0; start < nums.length; start += WINDOW) {
    await pace();
    for (const { json, count } of grouped.all(
      `$.${JSON.stringify(key)}`,
      JSON.stringify(Array.from(nums.slice(start, start + WINDOW))),
    )) {
      const value = readStored(JSON.parse(json ?? 'null') as Json, field, context);
      if (value === null) rest.empty += count;
      else if (value instanceof Unreadable) rest.unreadable += count;
      else for (const item of [value].flat()) counts.set(item, count + (counts.get(item) ?? 0));
    }
  }
  const shown = typeOf(field).numeric ? numberBars(counts, field) : { bars: categoryBars(counts, field, context) };
  return { records: nums.length, ...rest, ...shown };
}
