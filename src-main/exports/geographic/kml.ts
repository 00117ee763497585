import { digitsOf } from '../../../src-shared/fields/exact-number';
import { toWgs84 } from '../../../src-shared/geometry/reproject';
import { type Geometry, isMulti, kindOf, type Part, partsOf, type Position } from '../../../src-shared/geometry/shape';
import { titleOf } from '../../../src-shared/profile/title';
import { inChunks } from '../chunks';
import type { Source, Writer } from '../source';
import { escapeXml, NOT_IN_XML, XML_START } from '../xml';
import { attributeNamer, type AttributeType, attributeTypes, type Layer, layerOf } from './layer';

const WIDEST_INT = 2 ** 31 - 1;
const TYPES: Partial<Record<AttributeType, string>> = { integer: 'int', real: 'double', boolean: 'bool' };

/** Colours are alpha, blue, green, red. Without a style, Google Earth hides the land under solid white. */
const STYLE =
  '<Style id="record"><LineStyle><color>ff00d7ff</color><width>2</width></LineStyle><PolyStyle><color>3300d7ff</color></PolyStyle></Style>';

const xmlText = (text: string): string =>
  escapeXml(text).replace(NOT_IN_XML, (unit) => (unit === '\r' ? '&#13;' : '\uFFFD'));

const coordinates = (positions: Position[]): string =>
  `<coordinates>${positions.map((position) => position.map(digitsOf).join(',')).join(' ')}</coordinates>`;

function polygon(rings: Part): string {
  const boundaries = rings.map((ring, index) => {
    const name = index === 0 ? 'outerBoundaryIs' : 'innerBoundaryIs';
    return `<${name}><LinearRing>${coordinates(ring)}</LinearRing></${name}>`;
  });
  return `<Polygon>${boundaries.join('')}</Polygon>`;
}

function geometryXml(geometry: Geometry): string {
  const parts = partsOf(geometry).map((part) => {
    const kind = kindOf(geometry.type);
    if (kind === 'polygon') return polygon(part);
    const positions = coordinates(part.flat());
    return kind === 'point'
      ? `<Point>${positions}</Point>`
      : `<LineString><tessellate>1</tessellate>${positions}</LineString>`;
  });
  return isMulti(geometry.type) ? `<MultiGeometry>${parts.join('')}</MultiGeometry>` : parts.join('');
}

function* document(source: Source, layer: Layer): Generator<string> {
  const { entity, context } = source.model;
  const { idNames, columns } = layer;
  const names = [...idNames, ...columns.map(({ header }) => header)].map(attributeNamer()).map(xmlText);
  const types = attributeTypes(source, layer, WIDEST_INT);
  const fields = names.map(
    (name, index) =>
      `<SimpleField name="${name}" type="${TYPES[types[index - idNames.length] ?? 'text'] ?? 'string'}"/>`,
  );
  const name = xmlText(layer.name);
  yield `${XML_START}<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${name}</name>\n${STYLE}\n`;
  yield `<Schema name="${name}" id="fields">${fields.join('')}</Schema>\n<Folder><name>${name}</name>\n`;
  for (const record of source.records()) {
    const cells = columns.map((column, index) => {
      const { text, value } = column.cell(record.values);
      return types[index] === 'boolean' && value !== null ? String(Number(value)) : text;
    });
    const data = [...layer.idsOf(record), ...cells].map(
      (text, index) => text && `<SimpleData name="${names[index]}">${xmlText(text)}</SimpleData>`,
    );
    const shape = layer.shapeOf(record);
    yield `<Placemark><name>${xmlText(titleOf(record.values, entity, context))}</name><styleUrl>#record</styleUrl>`;
    yield `<ExtendedData><SchemaData schemaUrl="#fields">${data.join('')}</SchemaData></ExtendedData>`;
    yield `${shape ? geometryXml(toWgs84(shape)) : ''}</Placemark>\n`;
  }
  yield '</Folder></Document></kml>\n';
}

export const writeKml: Writer = (source, { geometry }) => inChunks(document(source, layerOf(source, geometry)));
