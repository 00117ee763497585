import type { FieldOf } from '../../src-shared/fields/catalogue';
import { readGeoJson } from '../../src-shared/geometry/geojson';
import {
  firstPosition,
  GEOMETRY_TYPES,
  type Geometry,
  kindOf,
  ShapeError,
  WGS_84,
} from '../../src-shared/geometry/shape';
import { requireSystem, systemLabel, systemOf } from '../../src-shared/geometry/systems';
import { looksLikeWkt, readWkt } from '../../src-shared/geometry/wkt';
import { FieldstoneError } from '../../src-shared/errors';
import type { ImportOptions, Question } from '../../src-shared/operations/imports';
import type { RowRemark } from '../../src-shared/operations/units';
import type { EntityModel } from '../profiles/entity-model';
import { type Cell, cellText } from '../tables/cell';
import type { Part } from '../tables/part';
import type { Table, TableRow } from '../tables/table';
import type { ShapeRules } from './cells/shapes';

/** A cell's shape, and whether it names its own system. */
export function shapeIn(cell: Cell): { geometry: Geometry; isPlaced: boolean } | undefined {
  try {
    const wkt = typeof cell === 'string' && looksLikeWkt(cell) ? readWkt(cell) : undefined;
    const geometry = wkt ? wkt.geometry : typeof cell === 'object' && cell !== null && readGeoJson(cell);
    return geometry ? { geometry, isPlaced: !wkt || wkt.srid !== undefined } : undefined;
  } catch (error) {
    if (error instanceof ShapeError) return undefined;
    throw error;
  }
}

const shapeFields = (model: EntityModel): FieldOf<'geometry'>[] =>
  [...model.fields.values()].filter((field) => field.type === 'geometry');

/** The field that a layer's shapes go to: the first that takes their kind. */
export function fieldForLayer(model: EntityModel, sample: TableRow[]): string | undefined {
  const type = sample.map(({ cells }) => shapeIn(cells.at(-1))?.geometry.type).find(Boolean);
  const fields = shapeFields(model);
  return (fields.find(({ shape }) => type && kindOf(GEOMETRY_TYPES[shape]) === kindOf(type)) ?? fields[0])?.key;
}

interface Placed {
  rules: ShapeRules;
  questions: Question[];
  notes: RowRemark[];
}

/** Settles the coordinate system of a table's shapes, or asks for it. */
export function placeShapes(
  model: EntityModel,
  part: Part,
  table: Table,
  sample: TableRow[],
  targets: (string | null)[],
  options: ImportOptions,
): Placed {
  const placed = (rules: ShapeRules, note?: string): Placed => ({
    rules: { ...rules, repair: options.repair },
    questions: [],
    notes: note ? [{ row: null, message: note }] : [],
  });
  const field = shapeFields(model).find(({ key }) => targets.includes(key) || targets.includes(`${key}@x`));
  if (!field) return placed({});
  if (options.srid !== undefined) {
    if (systemOf(options.srid)) return placed({ srid: options.srid });
    throw new FieldstoneError('bad_input', `Fieldstone does not know the coordinate system EPSG:${options.srid}.`);
  }
  const own = requireSystem(field.srid);
  const ask = (why: string): Placed => {
    const choices = [...new Set([field.srid, WGS_84])].map((code) => ({
      value: String(code),
      label: systemLabel(requireSystem(code)),
    }));
    return { ...placed({}), questions: [{ setting: 'srid', message: `${table.name} ${why}.`, choices }] };
  };
  if (part.system === null) return ask('does not say what coordinate system it is in');

  const axes = ['x', 'y'].map((axis) => targets.indexOf(`${field.key}@${axis}`));
  const found = sample.flatMap(({ cells }): { corner: number[]; isPlaced: boolean }[] => {
    const shape = shapeIn(cells[targets.indexOf(field.key)]);
    const corner = axes.map((column) => Number.parseFloat(cellText(cells[column])));
    if (shape) return [{ corner: firstPosition(shape.geometry).slice(0, 2), isPlaced: shape.isPlaced }];
    return corner.every(Number.isFinite) ? [{ corner, isPlaced: false }] : [];
  });
  const areDegrees = found.some(({ corner }) => corner.every((number) => Math.abs(number) <= 360));
  if (part.system) {
    if (part.system.geographic && found.length > 0 && !areDegrees)
      return ask('has coordinates that are not degrees, and does not say what system they are in');
    // GeoJSON is in WGS 84 as it is, and an export's carries its surveyed coordinates along.
    return placed(
      part.system.code === WGS_84
        ? {}
        : { srid: part.system.code ?? undefined, wkt: part.system.code === null ? part.system.wkt : undefined },
    );
  }
  if (found.every(({ isPlaced }) => isPlaced)) return placed({});
  if (own.geographic && !areDegrees)
    return ask('has coordinates that are not degrees, and does not say what system they are in');
  const system = areDegrees && (!own.geographic || axes.every((column) => column >= 0)) ? requireSystem(WGS_84) : own;
  const note =
    system.code === WGS_84 && field.srid === WGS_84 ? undefined : `The coordinates are read as ${systemLabel(system)}.`;
  return placed({ srid: system.code ?? undefined }, note);
}
