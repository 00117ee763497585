import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { type FieldContext, Unreadable } from '../../src-shared/fields/field-type';
import { idsIn } from '../../src-shared/fields/pointer';
import { listText } from '../../src-shared/fields/structured';
import { fileTextOf, readStored } from '../../src-shared/fields/values';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import type { ExportOptions } from '../../src-shared/operations/exports';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import { valuesOf, type WalkedRecord } from '../store/walk-records';
import { type Database, prepared } from '../store/database';
import { labelHeader } from './headers';
import { hasNames, namerOf } from './readable-names';

export type Wording = Pick<ExportOptions, 'labels' | 'withoutSecrets'>;
export type ExportedRecord = Omit<WalkedRecord, 'num'>;

/** One value on its way into a file. */
export interface ExportedValue {
  text: string;
  /** Null where the text is all that there is: for no value, or one from before its field was changed. */
  value: Json;
}

const EMPTY: ExportedValue = { text: '', value: null };

/** One field of an export, and how its values are written. */
export class Column {
  readonly header: string;
  /** For child records: the columns of their rows. */
  readonly rows: Layout | undefined;
  private readonly nameOf: ((item: string) => string) | undefined;
  private readonly context: FieldContext;

  constructor(
    private readonly database: Database,
    model: EntityModel,
    readonly field: Field,
    private readonly wording: Wording,
  ) {
    this.header = wording.labels ? labelHeader(model, field) : field.key;
    const rowModel = field.type === 'children' && model.related(field.entity);
    this.rows = rowModel ? layoutOf(database, rowModel, wording) : undefined;
    this.nameOf = wording.labels && hasNames(field) ? namerOf(database, model, field) : undefined;
    this.context = model.context;
  }

  cell(values: Values): ExportedValue {
    const stored = valueAt(values, this.field.key);
    if (stored === null) return EMPTY;
    if (this.rows) return { text: JSON.stringify(this.json(values)), value: null };
    const value = readStored(stored, this.field, this.context);
    if (value instanceof Unreadable)
      return { text: typeof stored === 'object' ? JSON.stringify(stored) : String(stored), value: null };
    return { text: this.textOf(value), value };
  }

  json(values: Values): Json {
    const { field, rows, nameOf } = this;
    const stored = valueAt(values, field.key);
    if (stored === null) return null;
    if (rows)
      return this.rowsOf({ id: '', values }).map((row) => ({ id: row.id, values: jsonValues(rows, row.values) }));
    const type = typeOf(field);
    if (!nameOf && !type.toJson) return stored;
    const value = readStored(stored, field, this.context);
    if (value === null || value instanceof Unreadable) return stored;
    if (nameOf) return Array.isArray(value) ? idsIn(value).map(nameOf) : nameOf(String(value));
    return type.toJson?.(value, field) ?? value;
  }

  /** The child records that a record has in this field, in their order. */
  rowsOf({ id: parent, values }: Pick<ExportedRecord, 'id' | 'values'>): ExportedRecord[] {
    return idsIn(valueAt(values, this.field.key)).map((id) => ({
      id,
      values: valuesOf(this.database, id) ?? {},
      parent,
    }));
  }

  private textOf(value: Json): string {
    const { field, nameOf } = this;
    if (nameOf) return Array.isArray(value) ? listText(idsIn(value).map(nameOf)) : nameOf(String(value));
    if (this.wording.labels && field.type === 'yes_no') return typeOf(field).format(value, field, this.context);
    return fileTextOf(value, field);
  }
}

/** The columns in which one entity's records are written. */
export interface Layout {
  model: EntityModel;
  columns: Column[];
}

function anyHasKeys(database: Database, { num }: EntityModel): boolean {
  const source = `SELECT 1 FROM records WHERE entity = ? AND deleted = 0
    AND instr(data, '"_keys"') AND data -> '$._keys' IS NOT NULL LIMIT 1`;
  return prepared(database, source).get(num) !== undefined;
}

/** Without `keys`, it has every field. */
export function layoutOf(database: Database, model: EntityModel, wording: Wording, keys?: string[]): Layout {
  const fields = keys
    ? [...new Set(keys)].map((key) => fieldOf(model, key))
    : [...model.fields.values()].filter((field) => field.type !== 'keys' || anyHasKeys(database, model));
  const columns = fields
    .filter((field) => !typeOf(field).valueless && !(wording.withoutSecrets && typeOf(field).secret))
    .map((field) => new Column(database, model, field, wording));
  return { model, columns };
}

/** A record's values as a JSON file holds them, with those of its rows. An empty field has no entry. */
export function jsonValues({ columns }: Layout, stored: Values): Values {
  const values: Values = {};
  for (const column of columns) {
    const value = column.json(stored);
    if (value !== null) values[column.field.key] = value;
  }
  return values;
}
