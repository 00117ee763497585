import { type Field, type FieldOf, type TypeName, typeOf } from '../../../src-shared/fields/catalogue';
import type { FieldContext } from '../../../src-shared/fields/field-context';
import { geometrySchema } from '../../../src-shared/fields/geometry';
import { KEYS_FIELD } from '../../../src-shared/fields/keys';
import { textOf } from '../../../src-shared/fields/values';
import { GEOMETRY_TYPES } from '../../../src-shared/geometry/shape';
import { labelIn } from '../../../src-shared/profile/label';
import { activeFields, type Entity } from '../../../src-shared/profile/profile';
import { jsonbOf } from '../stored-text';
import { claimName, literal } from './names';

/** PostgreSQL allows 1,600. */
const MOST_COLUMNS = 1590;

export interface Column {
  name: string;
  /** An expression over a row of `records`. */
  sql: string;
  comment: string;
  isGeometry?: boolean;
}

export interface Setting {
  context: FieldContext;
  /** The schema of PostGIS, where that is installed. */
  postgis: string | undefined;
}

/** A field's expressions, by what follows its key in the column's name. The first is null if the value does not fit. */
type Reading<F> = (value: string, field: F, setting: Setting) => Record<string, string>;

const plainText = (value: string): string => `(${value} #>> '{}')`;
const cast =
  (name: string): Reading<Field> =>
  (value) => ({ '': `${name}(${value})` });
const [text, texts, whole, exact] = [cast('as_text'), cast('as_texts'), cast('as_bigint'), cast('as_numeric')];

const pointer: Reading<FieldOf<'link' | 'user'>> = (value, field, setting) =>
  (field.multiple ? texts : text)(value, field, setting);

function labelled(value: string, field: Field, codes: string[], context: FieldContext): Record<string, string> {
  const labels = Object.fromEntries(codes.map((code) => [code, textOf(code, field, context)]));
  return { '': `as_text(${value})`, _label: `${literal(jsonbOf(labels))}::jsonb ->> as_text(${value})` };
}

const OFFSET = '(?:Z|[+-][0-9:]{5})';

/** A type that is not here has a jsonb column. */
const READINGS: { [T in TypeName]?: Reading<FieldOf<T>> } = {
  text,
  long_text: text,
  rich_text: text,
  combobox: text,
  email: text,
  phone: text,
  url: text,
  colour: text,
  code: text,
  integer: whole,
  duration: whole,
  decimal: exact,
  currency: exact,
  percent: exact,
  yes_no: cast('as_boolean'),
  tags: texts,
  multi_choice: texts,
  children: texts,
  link: pointer,
  user: pointer,
  choice: (value, field, { context }) =>
    labelled(
      value,
      field,
      context.options(field.lookup).options.map(({ code }) => code),
      context,
    ),
  admin_unit: (value, field, { context }) =>
    labelled(
      value,
      field,
      context.units().all.map(({ path }) => path),
      context,
    ),
  date: (value) => ({ '': `as_date(${plainText(value)})` }),
  time: (value) => ({ '': `as_time(${plainText(value)})` }),
  date_time: (value) => ({
    '': `as_date(left(${plainText(value)}, 10)) + as_time(substring(${plainText(value)} FROM '^.{10}T([0-9:.]+)${OFFSET}?$'))`,
    _offset: `substring(${plainText(value)} FROM '^.{10}T[0-9:.]+(${OFFSET})$')`,
  }),
  date_range: (value) => ({ _start: `as_date(${value} ->> 'start')`, _end: `as_date(${value} ->> 'end')` }),
  geometry(value, field, { postgis }) {
    // These two stand unquoted in the SQL, and a device can send any profile.
    const { shape, srid } = geometrySchema.pick({ shape: true, srid: true }).strip().parse(field);
    const type = GEOMETRY_TYPES[shape];
    const crs = JSON.stringify({ crs: { type: 'name', properties: { name: `EPSG:${srid}` } } });
    return {
      '': postgis
        ? `as_geometry(${value}, '${type}', ${srid})::${postgis}.geometry(${type}, ${srid})`
        : `CASE WHEN ${value} @> '{"type": "${type}", "srid": ${srid}}' THEN (${value}) - 'srid' || '${crs}' END`,
    };
  },
};

/** GDAL takes a column of this name for a view's feature id. */
const OWN: Column[] = [
  { name: 'ogc_fid', sql: 'num', comment: 'A number for GIS programs, which only this hub knows' },
  { name: 'id', sql: 'id', comment: 'The record’s id on every device' },
  { name: '_parent', sql: 'parent', comment: 'For a child record: its parent’s id' },
  { name: '_updated_at', sql: 'updated_at', comment: 'By the clock of the device that changed it' },
  { name: '_in_conflict', sql: 'in_conflict', comment: 'Whether one of its values is in a conflict' },
  { name: KEYS_FIELD, sql: `data -> '${KEYS_FIELD}'`, comment: 'Its keys' },
];
const UNFIT = '_unfit';

/** The columns of an entity's view. A secret has none. */
export function columnsOf(entity: Entity, setting: Setting): Column[] {
  const fields = activeFields(entity).filter((field) => !typeOf(field).secret && !typeOf(field).valueless);
  const taken = new Set([...OWN.map(({ name }) => name), UNFIT]);
  // A field has the first claim to its key, before any column that is only named after another's.
  const names = new Map(fields.map(({ key }) => [key, claimName(key, key, taken)]));
  const columns: Column[] = [];
  const unfit: string[] = [];
  for (const field of fields) {
    const key = literal(field.key);
    const reading = READINGS[field.type] as Reading<Field> | undefined;
    const parts = Object.entries(reading?.(`data -> ${key}`, field, setting) ?? { '': `data -> ${key}` });
    const hasRoom = columns.length + parts.length <= MOST_COLUMNS;
    unfit.push(`CASE WHEN data ? ${key} AND (${hasRoom ? parts[0]?.[1] : 'NULL'}) IS NULL THEN ${key} END`);
    for (const [ending, sql] of hasRoom ? parts : [])
      columns.push({
        name: (ending === '' && names.get(field.key)) || claimName(field.key + ending, `${field.key} ${ending}`, taken),
        sql,
        comment: labelIn(field.label, setting.context.language),
        isGeometry: field.type === 'geometry' && setting.postgis !== undefined,
      });
  }
  const rest = `(SELECT jsonb_object_agg(key, data -> key) FROM unnest(ARRAY[${unfit.join()}]::text[]) AS key WHERE key IS NOT NULL)`;
  const last = { name: UNFIT, sql: rest, comment: 'The values that do not fit their columns, by field' };
  return [...OWN.slice(0, 2), ...columns, ...OWN.slice(2), last];
}
