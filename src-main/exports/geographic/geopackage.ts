import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { FieldstoneError } from '../../../src-shared/errors';
import { reproject } from '../../../src-shared/geometry/reproject';
import { type Bounds, boundsOf, GEOMETRY_TYPES, WGS_84 } from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import type { ExportedValue } from '../columns';
import type { Source, Writer } from '../source';
import { geometryBlob, hasHeights } from './geometry-blob';
import { CORE_TABLES, indexTriggers, RTREE_EXTENSION, sqlName } from './geopackage-schema';
import { attributeNamer, type AttributeType, attributeTypes, type Layer, layerOf } from './layer';

/** SQLite's 2,000, less the feature's number and its shape. */
const ATTRIBUTE_LIMIT = 1998;

const SQL_TYPES: Record<AttributeType, string> = {
  integer: 'INTEGER',
  real: 'REAL',
  boolean: 'BOOLEAN',
  date: 'DATE',
  dateTime: 'DATETIME',
  text: 'TEXT',
};

function attribute({ text, value }: ExportedValue, type: AttributeType | undefined): string | number | null {
  if (text === '') return null;
  if (type === 'integer' || type === 'real' || type === 'boolean') return Number(value);
  if (type !== 'dateTime') return text;
  // The standard wants milliseconds. A time on the wall stays without a zone, as GDAL writes one.
  return text.replace(/(?<=T.{8})(?:\.(\d+))?/, (_fraction, digits = '') => `.${String(digits).padEnd(3, '0')}`);
}

function widened(all: Bounds | null, one: Bounds): Bounds {
  if (!all) return one;
  return [Math.min(all[0], one[0]), Math.min(all[1], one[1]), Math.max(all[2], one[2]), Math.max(all[3], one[3])];
}

function surveyOf({ records }: Source, { shapeOf }: Layer): { types: Set<string>; heights: Set<boolean> } {
  const survey = { types: new Set<string>(), heights: new Set<boolean>() };
  for (const record of records('Reading the shapes')) {
    const shape = shapeOf(record);
    if (!shape) continue;
    survey.types.add(shape.type);
    survey.heights.add(hasHeights(shape));
  }
  return survey;
}

async function fill(sqlite: Sqlite.Database, source: Source, layer: Layer): Promise<void> {
  const { field, idNames, columns } = layer;
  const { srid } = field;
  const table = source.model.entity.key.replace(/^(?=gpkg|sqlite_|rtree_)/i, '_');
  const named = attributeNamer();
  const names = [...idNames, ...columns.map(({ header }) => header)].map(named);
  const [id, geometry] = [named('fid'), named('geom')];
  const index = `rtree_${table}_${geometry}`;
  const types = attributeTypes(source, layer, Number.MAX_SAFE_INTEGER);
  const { types: shapeTypes, heights } = surveyOf(source, layer);
  const declared = GEOMETRY_TYPES[field.shape];
  // A shape from before the field was changed may be of another kind.
  const geometryType = [...shapeTypes].every((type) => type === declared) ? declared.toUpperCase() : 'GEOMETRY';
  const definitions = names.map((name, at) => `${sqlName(name)} ${SQL_TYPES[types[at - idNames.length] ?? 'text']}`);

  sqlite.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; ${CORE_TABLES} BEGIN;
    CREATE TABLE ${sqlName(table)} (${sqlName(id)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,
      ${sqlName(geometry)} ${geometryType}, ${definitions.join(', ')});
    CREATE VIRTUAL TABLE ${sqlName(index)} USING rtree(id, minx, maxx, miny, maxy);`);
  const addFeature = sqlite.prepare(`INSERT INTO ${sqlName(table)} VALUES (?, ?${', ?'.repeat(names.length)})`);
  const addBounds = sqlite.prepare(`INSERT INTO ${sqlName(index)} (id, minx, miny, maxx, maxy) VALUES (?, ?, ?, ?, ?)`);
  let extent: Bounds | null = null;
  let number = 0;
  for (const record of source.records()) {
    // A command hears of Ctrl+C only between turns.
    if (++number % 1000 === 0) await breathe();
    const stored = layer.shapeOf(record);
    const shape = stored && (stored.srid === srid ? stored : reproject(stored, stored.srid, srid));
    const bounds = shape && boundsOf(shape);
    const blob = shape && bounds && geometryBlob(shape, bounds, hasHeights(shape));
    addFeature.run(
      number,
      blob,
      ...layer.idsOf(record),
      ...columns.map((column, at) => attribute(column.cell(record.values), types[at])),
    );
    if (!bounds) continue;
    addBounds.run(number, ...bounds);
    extent = widened(extent, bounds);
  }

  for (const code of new Set([WGS_84, srid])) {
    const { name, wkt } = requireSystem(code);
    sqlite.prepare("INSERT INTO gpkg_spatial_ref_sys VALUES (?, ?, 'EPSG', ?, ?, NULL)").run(name, code, code, wkt);
  }
  sqlite
    .prepare("INSERT INTO gpkg_contents VALUES (?, 'features', ?, '', ?, ?, ?, ?, ?, ?)")
    .run(table, layer.name, new Date().toISOString(), ...(extent ?? [null, null, null, null]), srid);
  sqlite
    .prepare('INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, 0)')
    // No shape has heights, all have, or some.
    .run(table, geometry, geometryType, srid, heights.has(true) ? heights.size : 0);
  sqlite.prepare('INSERT INTO gpkg_extensions VALUES (?, ?, ?, ?, ?)').run(table, geometry, ...RTREE_EXTENSION);
  sqlite.exec(`${indexTriggers(index, table, id, geometry)} COMMIT;`);
}

/** A GeoPackage is a database, which cannot be streamed as it is made. */
async function* built(source: Source, layer: Layer): AsyncGenerator<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'fieldstone-export-'));
  const path = join(folder, 'layer.gpkg');
  try {
    const sqlite = new Sqlite(path);
    try {
      await fill(sqlite, source, layer);
    } finally {
      sqlite.close();
    }
    yield* createReadStream(path, { highWaterMark: 2 ** 20 });
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export const writeGeoPackage: Writer = (source, { geometry }) => {
  const layer = layerOf(source, geometry);
  if (layer.idNames.length + layer.columns.length > ATTRIBUTE_LIMIT) {
    const limit = ATTRIBUTE_LIMIT.toLocaleString('en');
    throw new FieldstoneError('refused', `A GeoPackage holds at most ${limit} columns. Export fewer, or use GeoJSON.`);
  }
  return built(source, layer);
};
