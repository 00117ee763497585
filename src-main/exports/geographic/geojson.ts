import { shapeToJson } from '../../../src-shared/geometry/field-value';
import { inChunks } from '../chunks';
import { jsonArray } from '../json';
import type { Source, Writer } from '../source';
import { attributeNamer, type Layer, layerOf } from './layer';

function* features(source: Source, { idNames, columns, shapeOf, idsOf }: Layer): Generator<string> {
  const names = [...idNames, ...columns.map(({ header }) => header)].map(attributeNamer());
  for (const record of source.records()) {
    const shape = shapeOf(record);
    const values = [...idsOf(record), ...columns.map((column) => column.json(record.values))];
    // Empty fields are there too, so that a GIS program shows every column.
    const properties = Object.fromEntries(names.map((name, index) => [name, values[index]]));
    yield JSON.stringify({ type: 'Feature', id: record.id, geometry: shape && shapeToJson(shape), properties });
  }
}

function* collection(source: Source, layer: Layer): Generator<string> {
  yield `{"type":"FeatureCollection","name":${JSON.stringify(layer.name)},"features":`;
  yield* jsonArray(features(source, layer));
  yield '}\n';
}

export const writeGeoJson: Writer = (source, { geometry }) => inChunks(collection(source, layerOf(source, geometry)));
