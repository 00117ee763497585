import { systemOf } from '../../../src-shared/geometry/systems';
import { quoted } from '../../../src-shared/text/wording';
import { type BoundKind, type Bounds, DATE, DATE_TIME, DECIMAL, LENGTH, readBounds, WHOLE } from './bounds';
import type { Settings } from './field-settings';
import { readMultipleSelect, readRelated } from './links';
import { type ColumnOutline, columnType, type EntityOutline, type Scope } from './outline';

type Reader = (column: ColumnOutline, entity: EntityOutline, scope: Scope) => Settings;

/** In the order of STDM's type numbers. */
const SHAPES = ['point', 'line', 'polygon', 'multipoint', 'multiline', 'multipolygon'] as const;
const WGS_84 = 4326;
const SCALE_LIMIT = 100;

/** For types whose minimum and maximum are STDM's own constants, which no administrator sets. */
const unbounded =
  (read: Reader): Reader =>
  (column, entity, scope) => {
    column.element.ignore('minimum', 'maximum');
    return read(column, entity, scope);
  };

const readInteger: Reader = ({ element, note }) => ({ type: 'integer', ...readBounds(element, WHOLE, note) });

const READERS = new Map<string, Reader>([
  ['VARCHAR', (column) => ({ type: 'text', ...lengths(column) })],
  ['TEXT', (column) => ({ type: 'long_text', ...lengths(column) })],
  ['INT', readInteger],
  ['BIGINT', readInteger],
  ['DOUBLE', (column) => ({ type: 'decimal', ...readBounds(column.element, DECIMAL, column.note), ...digits(column) })],
  ['PERCENT', unbounded((column) => ({ type: 'percent', scale: digits(column).scale }))],
  ['DATE', (column) => ({ type: 'date', ...calendarBounds(column, DATE, 'currentDate', 'today') })],
  ['DATETIME', (column) => ({ type: 'date_time', ...calendarBounds(column, DATE_TIME, 'currentDateTime', 'now') })],
  ['BOOL', () => ({ type: 'yes_no' })],
  ['LOOKUP', unbounded(readRelated)],
  ['FOREIGN_KEY', unbounded(readRelated)],
  ['MULTIPLE_SELECT', readMultipleSelect],
  ['ADMIN_SPATIAL_UNIT', unbounded(readAdminUnit)],
  ['GEOMETRY', readGeometry],
  ['SERIAL', unbounded(readSerial)],
  ['EXPRESSION', unbounded(readExpression)],
]);

/** Any column but a generated code, which needs the entity's other fields first. */
export function readColumn(column: ColumnOutline, entity: EntityOutline, scope: Scope): Settings {
  const type = columnType(column.element);
  const read = READERS.get(type);
  if (read) return read(column, entity, scope);
  const problem = type ? `Fieldstone does not know the column type ${quoted(type)}.` : 'This column has no type.';
  column.note(`${problem} It is kept as text.`);
  return { type: 'text' };
}

function lengths({ element, note }: ColumnOutline): { minLength?: number; maxLength?: number } {
  const { min, max } = readBounds(element, LENGTH, note);
  return { ...(min && { minLength: min }), ...(max && { maxLength: max }) };
}

function digits({ element, note }: ColumnOutline): { scale?: number; precision?: number } {
  const numeric = element.child('Numeric');
  if (!numeric) return {};
  // STDM's defaults, for a Numeric element that gives only one of the two.
  const precision = numeric.integer('precision') ?? 18;
  const scale = numeric.integer('scale') ?? 6;
  if (precision >= 1 && scale >= 0 && scale <= Math.min(precision, SCALE_LIMIT)) return { scale, precision };
  note(`A number cannot have ${scale} decimal places among ${precision} digits, so its digits are not limited.`);
  return {};
}

function calendarBounds(column: ColumnOutline, kind: BoundKind<string>, tag: string, present: string): Bounds<string> {
  const current = column.element.child(tag);
  return {
    ...readBounds(column.element, kind, column.note),
    ...(current?.flag('minimum') && { min: present }),
    ...(current?.flag('maximum') && { max: present }),
  };
}

function readAdminUnit(column: ColumnOutline, entity: EntityOutline, scope: Scope): Settings {
  // The relation is the same for every such column. Asking for it marks it as used.
  scope.relations.relationOf(column.element, entity.name);
  return { type: 'admin_unit' };
}

function readGeometry({ element, note }: ColumnOutline): Settings {
  const geometry = element.child('Geometry');
  const shape = SHAPES[geometry?.integer('type') ?? -1];
  const srid = geometry?.integer('srid') ?? 0;
  const layerLabel = geometry?.text('layerDisplay');
  if (!shape) note('The file gives no known shape for this geometry, so it is a polygon.');
  if (srid < 1) note('The file gives no coordinate system for this geometry, so it uses WGS 84 (EPSG:4326).');
  // QGIS numbers the coordinate systems that a user defines from 100000, and the file holds only the number.
  const isKnown = systemOf(srid) !== undefined;
  if (srid >= 1 && !isKnown)
    note(
      `The coordinate system ${srid} is not a known EPSG code, and the file does not define it. This geometry uses WGS 84 (EPSG:4326) until you choose another.`,
    );
  return {
    type: 'geometry',
    shape: shape ?? 'polygon',
    srid: isKnown ? srid : WGS_84,
    ...(layerLabel && { layerLabel }),
  };
}

function readSerial({ note }: ColumnOutline): Settings {
  note('This auto-increment column is kept as a generated code that counts from 1.');
  return { type: 'code', parts: [{ kind: 'serial' }] };
}

function readExpression({ element, note }: ColumnOutline): Settings {
  const settings = element.child('expression');
  const output = settings?.text('outputDataType');
  // The whole expression is given, since the note is the only place where it survives.
  note(`Fieldstone cannot run the QGIS expression “${settings?.text('expression') ?? ''}”, so this field is typed in.`);
  if (output === 'int') return { type: 'integer' };
  return output === 'float' ? { type: 'decimal' } : { type: 'text' };
}
