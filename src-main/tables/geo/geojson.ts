import { ID } from '../../../src-shared/fields/link';
import { declaredSrid } from '../../../src-shared/geometry/geojson';
import { WGS_84 } from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import { isJsonObject, type Json, valueAt } from '../../../src-shared/json';
import { jsonValues } from '../json-values';
import type { Part } from '../part';
import type { TextFile } from '../text-file';
import { type Feature, featureTable } from './features';

const COLLECTION = /^\s*\{[^]*?(?:"type"\s*:\s*"FeatureCollection"|"features"\s*:\s*\[)/;
const SINGLE = /^\s*\[?\s*\{[^]*?"type"\s*:\s*"Feature"/;

export const isGeoJson = (head: string): boolean =>
  !/^\s*\[?\s*\{\s*"id"[^{]*"values"/.test(head) && (COLLECTION.test(head) || SINGLE.test(head));

function featureOf(value: Json): Feature {
  const feature = isJsonObject(value) ? value : {};
  const [id, properties] = [valueAt(feature, 'id'), valueAt(feature, 'properties')];
  const own = isJsonObject(properties) ? properties : {};
  const isRecord = typeof id === 'string' && ID.test(id) && valueAt(own, 'id') !== id;
  return {
    properties: isRecord ? { [Object.hasOwn(own, 'id') ? '_id' : 'id']: id, ...own } : own,
    geometry: valueAt(feature, 'geometry'),
  };
}

/** A collection, a list of features, or one feature a line. */
export function geoJsonLayer(file: TextFile): Part {
  const [head = ''] = file.texts();
  const path = COLLECTION.test(head) ? '$.features.*' : /^\s*\[/.test(head) ? '$.*' : '$';
  let srid: number | undefined;
  function* features(): Generator<Feature> {
    for (const { value, key } of jsonValues(file, path === '$.features.*' ? [path, '$.crs'] : [path])) {
      if (key === 'crs') srid = declaredSrid({ crs: value });
      else yield featureOf(value);
    }
  }
  const table = featureTable(file.name, features, [...file.notes]);
  return { sheet: null, table: () => table, system: requireSystem(srid ?? WGS_84) };
}
