import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { FieldstoneError } from '../../../src-shared/errors';
import { systemFromWkt } from '../../../src-shared/geometry/recognise';
import { ShapeError } from '../../../src-shared/geometry/shape';
import type { CoordinateSystem } from '../../../src-shared/geometry/systems';
import { decodeText } from '../../files/decode-text';
import { LIMITS, overLimit, sizeText } from '../limits';
import type { Part } from '../part';
import { encodingInCpg, readDbf } from './dbf';
import { type Feature, featureTable } from './features';
import { shapesIn } from './shp';

export const SHAPEFILE_PART = /\.(?:shp|shx|dbf|prj|cpg)$/i;

const stemOf = (path: string): string => basename(path, extname(path));

/** The file beside `path` that has its name and another ending, in any case. */
export function siblingOf(path: string, ending: string): string | undefined {
  const wanted = `${stemOf(path)}.${ending}`.normalize('NFC').toLowerCase();
  const name = readdirSync(dirname(path)).find((each) => each.normalize('NFC').toLowerCase() === wanted);
  return name && join(dirname(path), name);
}

/** Null for a definition that cannot be used, so that the user is asked. */
export function systemIn(wkt: string): CoordinateSystem | null {
  try {
    return systemFromWkt(wkt);
  } catch (error) {
    if (error instanceof ShapeError) return null;
    throw error;
  }
}

export function shapefileLayer(path: string, encoding: string | undefined): Part {
  const stem = stemOf(path);
  const read = (ending: string): Buffer | undefined => {
    const sibling = ending === 'shp' ? path : siblingOf(path, ending);
    if (sibling && statSync(sibling).size > LIMITS.layer)
      throw overLimit(`${basename(sibling)} is`, sizeText(LIMITS.layer));
    return sibling === undefined ? undefined : readFileSync(sibling);
  };
  const text = (ending: string): string => decodeText(read(ending) ?? Buffer.alloc(0), `${stem}.${ending}`).text;
  const table: Part['table'] = () => {
    const [shp = Buffer.alloc(0), shx, dbf] = [read('shp'), read('shx'), read('dbf')];
    if (!dbf)
      throw new FieldstoneError(
        'bad_file',
        `${stem}.dbf is missing. A Shapefile is several files: give the .shp, .dbf and .prj together, or a zip of them.`,
      );
    const { rows, notes } = readDbf(dbf, `${stem}.dbf`, encoding ?? encodingInCpg(text('cpg')));
    function* features(): Generator<Feature> {
      const shapes = shapesIn(shp, shx, `${stem}.shp`);
      const mismatch = new FieldstoneError(
        'bad_file',
        `${stem}.shp and ${stem}.dbf do not belong together: they differ in their number of rows.`,
      );
      for (const properties of rows()) {
        const { done, value: geometry } = shapes.next();
        if (done) throw mismatch;
        if (properties) yield { properties, geometry };
      }
      if (!shapes.next().done) throw mismatch;
    }
    const found = featureTable(`${stem}.shp`, features, notes);
    // A Shapefile cuts its columns' names to ten letters.
    return { ...found, style: { ...found.style, nameLength: 10 } };
  };
  return { sheet: stem, table, system: systemIn(text('prj')) };
}
