import { z } from 'zod';
import { isJsonObject, type Json, valueAt, type Values } from '../json';
import { keySchema } from '../profile/names';
import { counted } from '../text/wording';
import {
  expressionSchema,
  fieldSchemaOf,
  type FieldType,
  orderedBounds,
  type Reference,
  Unreadable,
} from './field-type';
import { ID } from './link';
import { asData } from './structured';

export const childrenSchema = fieldSchemaOf('children', {
  entity: keySchema.describe('The entity of the rows. It belongs to this field alone.'),
  appearance: z.enum(['cards', 'grid', 'single']).optional().describe('"single" is one sub-form.'),
  minCount: z.int().min(0).max(1000).optional(),
  maxCount: z.int().min(1).optional(),
  rowCount: expressionSchema.optional().describe('The rows come and go to match this number.'),
  groupBy: keySchema.optional().describe('A field of the rows, whose value heads each group of them.'),
  preload: z
    .strictObject({
      from: keySchema.describe('A link field of this form.'),
      items: keySchema.describe("The linked record's children or links. Each becomes a row."),
      copy: z.record(keySchema, keySchema).describe("For each field of a row, the item's field that fills it."),
    })
    .optional(),
});

type ChildrenField = z.infer<typeof childrenSchema>;

/** The store holds only the rows' ids. A form holds them with their values, and a new row may lack an id. */
export type Row = { id: string | null; values: Values };

const ROW_LIMIT = 5000;

function readRow(item: Json): Row | undefined {
  if (typeof item === 'string') return ID.test(item) ? { id: item, values: {} } : undefined;
  if (!isJsonObject(item)) return undefined;
  const [id, values] = [valueAt(item, 'id'), valueAt(item, 'values')];
  if (!isJsonObject(values)) return { id: null, values: item };
  return id === null || (typeof id === 'string' && ID.test(id)) ? { id, values } : undefined;
}

export function readRows(input: Json): Row[] | Unreadable {
  const items = input === null || input === '' ? [] : [asData(input) ?? input].flat();
  if (items.length > ROW_LIMIT) return new Unreadable(`Use at most ${counted(ROW_LIMIT, 'row')}.`);
  const rows = items.flatMap((item) => readRow(item) ?? []);
  const ids = rows.flatMap(({ id }) => id ?? []);
  if (new Set(ids).size < ids.length) return new Unreadable('Two rows have the same id.');
  return rows.length === items.length ? rows : new Unreadable('Give a list of rows, each with its values.');
}

/** The rows in a value. One that cannot be read has none. */
export function rowsIn(value: Json): Row[] {
  const rows = readRows(value);
  return rows instanceof Unreadable ? [] : rows;
}

export function mostRows({ appearance, maxCount = ROW_LIMIT }: ChildrenField): number {
  return appearance === 'single' ? 1 : maxCount;
}

export const children: FieldType<ChildrenField, Row[]> = {
  name: 'Child records',
  bulky: true,
  parse: readRows,
  validate(rows, field) {
    if (rows.length < (field.minCount ?? 0)) return `Add at least ${counted(field.minCount ?? 0, 'row')}.`;
    return rows.length > mostRows(field) ? `Use at most ${counted(mostRows(field), 'row')}.` : null;
  },
  format(rows, field, { directory }) {
    return rows.map(({ id }, index) => (id && directory?.record(field, id)?.name) ?? `Row ${index + 1}`).join(', ');
  },
  sortKey: (rows) => rows.length,
  // The store indexes the rows' own values with their parent.
  searchText: () => '',
  typescript: () => '{ id?: string; values: Record<string, Value | null> }[]',
  references({ entity, groupBy, preload }) {
    const inRow = (setting: string, key: string): Reference => ({ setting, kind: 'field', key, entity });
    return [
      { setting: 'entity', kind: 'entity', key: entity },
      ...(groupBy ? [inRow('groupBy', groupBy)] : []),
      ...Object.keys(preload?.copy ?? {}).map((key) => inRow('preload', key)),
    ];
  },
  checkSettings: (field) => ({
    ...orderedBounds('minCount', field.minCount, mostRows(field)),
    ...((field.compute ?? field.defaultFrom ?? field.default ?? field.trigger ?? field.capture ?? field.unique) !==
      undefined && {
      type: 'Child records cannot be computed, defaulted or unique',
    }),
  }),
};
