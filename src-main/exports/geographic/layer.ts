import { FieldstoneError } from '../../../src-shared/errors';
import { type FieldOf, typeOf } from '../../../src-shared/fields/catalogue';
import { isShape, type Shape } from '../../../src-shared/geometry/shape';
import { type Json, valueAt } from '../../../src-shared/json';
import { labelIn } from '../../../src-shared/profile/label';
import { entityLabel, fieldOf } from '../../profiles/entity-model';
import type { Column, ExportedRecord } from '../columns';
import { idHeaders } from '../headers';
import type { Source } from '../source';

/** What a GIS program holds an attribute as. */
export type AttributeType = 'integer' | 'real' | 'boolean' | 'date' | 'dateTime' | 'text';

/** Records as features: one geometry field gives the shapes, and the other columns the attributes. */
export interface Layer {
  name: string;
  field: FieldOf<'geometry'>;
  /** The names of the attributes that say which record a feature is, and whose. */
  idNames: string[];
  columns: Column[];
  shapeOf(record: ExportedRecord): Shape | null;
  idsOf(record: ExportedRecord): string[];
}

export function layerOf({ model, columns }: Source, key: string | undefined): Layer {
  const name = entityLabel(model);
  const field =
    key === undefined ? [...model.fields.values()].find(({ type }) => type === 'geometry') : fieldOf(model, key);
  if (!field) throw new FieldstoneError('refused', `${name} has no geometry field. Export it as a table.`);
  if (field.type !== 'geometry')
    throw new FieldstoneError('bad_input', `${labelIn(field.label, model.context.language)} is not a geometry field.`);
  const isChild = model.holder() !== undefined;
  return {
    name,
    field,
    idNames: idHeaders(model),
    columns: columns.filter((column) => column.field.key !== field.key),
    shapeOf({ values }) {
      const stored = valueAt(values, field.key);
      return isShape(stored) ? stored : null;
    },
    idsOf: ({ id, parent }) => (isChild ? [id, parent ?? ''] : [id]),
  };
}

function naturalType({ field }: Column): AttributeType {
  if (field.type === 'integer' || field.type === 'duration') return 'integer';
  if (field.type === 'yes_no') return 'boolean';
  if (field.type === 'date_time') return 'dateTime';
  if (field.type === 'date') return 'date';
  return typeOf(field).numeric ? 'real' : 'text';
}

function fits(type: AttributeType, value: Json, widest: number): boolean {
  if (type === 'integer') return typeof value === 'number' && Math.abs(value) <= widest;
  if (type === 'real') return typeof value === 'number';
  return value !== null && (type !== 'dateTime' || !/\.\d{4}/.test(String(value)));
}

/** Each column's type, which is text wherever one of its values would lose something in any other. */
export function attributeTypes({ records }: Source, { columns }: Layer, widestInteger: number): AttributeType[] {
  const types = columns.map(naturalType);
  if (types.every((type) => type === 'text')) return types;
  for (const { values } of records('Reading the columns')) {
    for (const [index, column] of columns.entries()) {
      const type = types[index] ?? 'text';
      if (type === 'text') continue;
      const { text, value } = column.cell(values);
      if (text !== '' && !fits(type, value, widestInteger)) types[index] = 'text';
    }
  }
  return types;
}

/** Gives out each name once, whatever its case, as SQL and GIS programs want. */
export function attributeNamer(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted.replace(/\p{Cc}/gu, ' ');
    for (let number = 2; taken.has(name.toLowerCase()); number += 1) name = `${wanted}_${number}`;
    taken.add(name.toLowerCase());
    return name;
  };
}
