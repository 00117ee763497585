import type { Field } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import type { Json, Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { PARENT_RECORD, RECORD_ID } from '../../src-shared/operations/imports';
import { labelIn } from '../../src-shared/profile/label';
import type { EntityModel } from '../profiles/entity-model';
import { type Cell, cellText } from '../tables/cell';
import type { Style } from '../tables/table';
import { type CellReader, cellReader, type Conventions } from './cells/cell-reader';
import { type ShapeRules, shapeReader } from './cells/shapes';
import { isRecordId } from './match-columns';

/** All that turns a table's cells into a form's input. It is plain data, so that another thread can have it too. */
export interface ReadingPlan {
  targets: (string | null)[];
  conventions: Conventions[];
  style: Style;
  shapes: ShapeRules;
}

export interface ReadProblem {
  field: string | null;
  message: string;
}

export interface ReadRow {
  /** What the id column holds, in lower case if it is a record's id. */
  id: string;
  parent: string;
  /** A blank cell gives null. */
  values: Values;
  problems: ReadProblem[];
}

const AXIS: Field = { key: 'axis', type: 'decimal', label: 'Axis' };

/** The field that a column is read as. */
export function fieldOfTarget(model: EntityModel, target: string | null): Field | undefined {
  return target !== null && /.@[xy]$/.test(target) ? AXIS : model.fields.get(target ?? '');
}

const LINKS_REMEMBERED = 50_000;

/** Many rows name the same record, and finding one by its name is a search. */
function remembering(read: CellReader, field: Field, { context }: EntityModel): CellReader {
  const found = new Map<Cell, Json>();
  return (cell) => {
    const known = found.get(cell);
    if (known !== undefined) return known;
    const input = read(cell);
    const ids = input instanceof Unreadable ? input : readValue(input, field, context);
    if (ids instanceof Unreadable) return input;
    if (found.size >= LINKS_REMEMBERED) found.clear();
    found.set(cell, ids);
    return ids;
  };
}

export class RowReader {
  private readonly readers: { column: number; key: string; read: CellReader }[] = [];
  private readonly points: { key: string; read: CellReader }[] = [];
  private readonly idColumn: number;
  private readonly parentColumn: number;

  constructor(
    private readonly model: EntityModel,
    private readonly plan: ReadingPlan,
  ) {
    const { targets, conventions, style, shapes } = plan;
    this.idColumn = targets.indexOf(RECORD_ID);
    this.parentColumn = targets.indexOf(PARENT_RECORD);
    for (const [column, key] of targets.entries()) {
      const [field, rules] = [fieldOfTarget(model, key), conventions[column]];
      if (key === null || !field || !rules) continue;
      const plain = cellReader(field, model.context, rules, style);
      const read =
        field.type === 'link' && field.entity !== model.entity.key ? remembering(plain, field, model) : plain;
      this.readers.push({ column, key, read: field.type === 'geometry' ? shapeReader(field, shapes, read) : read });
      const point = key.endsWith('@x') ? model.fields.get(key.slice(0, -2)) : undefined;
      if (point?.type === 'geometry')
        this.points.push({ key: point.key, read: shapeReader(point, shapes, (cell) => cell) });
    }
  }

  read(cells: Cell[]): ReadRow {
    const values: Values = {};
    const problems: ReadProblem[] = [];
    if (cells.length > this.plan.targets.length) {
      const why = this.plan.style.isText ? ' A separator inside a value may have shifted its cells.' : '';
      problems.push({ field: null, message: `This row has a value outside the header's columns.${why}` });
    }
    for (const { column, key, read } of this.readers) {
      const cell = cells[column];
      if (cell !== undefined) this.take(values, problems, key, read(cell));
    }
    for (const { key, read } of this.points) {
      const axes = [`${key}@x`, `${key}@y`].map((axis) => {
        const value = values[axis] ?? null;
        delete values[axis];
        return value;
      });
      const point = axes.every((axis) => axis !== null && Number.isFinite(Number(axis)))
        ? read(`POINT (${axes.join(' ')})`)
        : null;
      this.take(
        values,
        problems,
        key,
        point ?? (axes.some((axis) => axis !== null) ? new Unreadable('Give both coordinates, as numbers.') : null),
      );
    }
    return {
      id: this.idColumn < 0 ? '' : this.reference(cells[this.idColumn]),
      parent: this.parentOf(cells),
      values,
      problems,
    };
  }

  parentOf(cells: Cell[]): string {
    return this.parentColumn < 0 ? '' : this.reference(cells[this.parentColumn]);
  }

  private reference(cell: Cell): string {
    if (cell === undefined) return '';
    return isRecordId(cell) ? cellText(cell).trim().toLowerCase() : cellText(cell).trim();
  }

  private take(values: Values, problems: ReadProblem[], target: string, value: Json | Unreadable): void {
    if (!(value instanceof Unreadable)) return void (values[target] = value === '' ? null : value);
    const key = target.replace(/@[xy]$/, '');
    problems.push({
      field: key,
      message: `${labelIn(this.model.fields.get(key)?.label, this.model.context.language)}: ${value.message}`,
    });
  }
}

const startsOf = memo(({ fields }: EntityModel) =>
  Array.from(fields, ([key, field]) => ({
    key,
    hasDefault: field.default !== undefined || field.defaultFrom !== undefined,
    required: field.required === true,
  })),
);

/**
 * The values with which a row starts a new record. A blank empties a field that has a default, unless the field
 * is required. Any other blank leaves room for a rule to fill the field in, but for the blanks of an export.
 */
export function valuesOfNew(model: EntityModel, { id, values }: ReadRow, style: Style): Values {
  const isExported = id !== '' && isRecordId(id);
  const input: Values = {};
  for (const { key, hasDefault, required } of startsOf(model)) {
    const value = Object.hasOwn(values, key) ? values[key] : undefined;
    // Exported JSON has no entry for an empty field.
    const isBlank = value === null || (value === undefined && isExported && style.isJson === true);
    if (isBlank ? (hasDefault || (isExported && value === null)) && !required : value !== undefined)
      input[key] = value ?? null;
  }
  return input;
}
