import { type Folder, kmlWithFolders, type Root } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { FieldstoneError, messageOf } from '../../../src-shared/errors';
import { ID } from '../../../src-shared/fields/link';
import { readGpx } from '../../../src-shared/geometry/gpx';
import { WGS_84 } from '../../../src-shared/geometry/shape';
import { requireSystem } from '../../../src-shared/geometry/systems';
import { asStored, isJsonObject, type Json, propertyOf, valueAt, type Values } from '../../../src-shared/json';
import { type ByteSource, wholeOf } from '../../files/byte-source';
import { decodeText } from '../../files/decode-text';
import { LIMITS, overLimit, sizeText } from '../limits';
import type { Part } from '../part';
import { distinctNames } from '../table';
import { type Feature, featureTable } from './features';

/** What togeojson makes of a placemark's style. */
const STYLE = /^(?:styleUrl|styleHash|styleMapHash|visibility|open|(?:stroke|fill|icon|label)-.+)$/;
const STYLE_COLOUR = /^(?:stroke|fill|icon)$/;

function textOf(source: ByteSource): string {
  if (source.size > LIMITS.workbook)
    throw overLimit(`${source.name} is`, sizeText(LIMITS.workbook), 'Save it as a GeoPackage.');
  return decodeText(wholeOf(source), source.name).text;
}

function layersOf(fileName: string, groups: [name: string, features: Feature[]][]): Part[] {
  const filled = groups.filter(([, features]) => features.length > 0);
  const names = distinctNames(filled.map(([name]) => name));
  return filled.map(([name, features], index) => ({
    sheet: names[index] ?? name,
    table: () => featureTable(filled.length > 1 ? `${fileName}, layer “${name}”,` : fileName, () => features),
    system: requireSystem(WGS_84),
  }));
}

export function gpxLayers(source: ByteSource): Part[] {
  const items = readGpx(textOf(source), source.name);
  return layersOf(
    source.name,
    ['waypoint', 'route', 'track'].map((kind) => [`${kind}s`, items.filter((item) => item.kind === kind)]),
  );
}

/** Google Earth gives every corner a height of zero, which is no height. */
function flattened(geometry: Json): Json {
  const text = JSON.stringify(geometry);
  const hasHeights = /\[[^[\],]+,[^[\],]+,(?!0\])[^[\],]+\]/.test(text);
  return hasHeights ? geometry : (JSON.parse(text.replace(/(\[[^[\],]+,[^[\],]+),0\]/g, '$1]')) as Json);
}

function placemark(feature: object): Feature {
  const { id, properties, geometry } = asStored(feature) as Values;
  const entries = Object.entries(isJsonObject(properties ?? null) ? (properties as Values) : {})
    .filter(([key, value]) => !STYLE.test(key) && !(STYLE_COLOUR.test(key) && /^#|\//.test(String(value))))
    .map(([key, value]): [string, Json] => [
      key,
      isJsonObject(value) && valueAt(value, '@type') === 'html' ? valueAt(value, 'value') : value,
    ]);
  const record = ID.exec(String(id).replace(/^\D*?(?=[\da-f]{8}-)/, ''))?.[0];
  return {
    properties: { ...(record && { id: record }), ...Object.fromEntries(entries) },
    geometry: flattened(geometry ?? null),
  };
}

/** Each folder that holds placemarks is a layer. */
export function kmlLayers(source: ByteSource): Part[] {
  const groupsIn = (folder: Root | Folder, name: string): [string, Feature[]][] => [
    [name, folder.children.flatMap((child) => (child.type === 'folder' ? [] : placemark(child)))],
    ...folder.children.flatMap((child) =>
      child.type === 'folder' ? groupsIn(child, String(child.meta.name ?? 'Folder')) : [],
    ),
  ];
  const text = textOf(source).trimStart();
  try {
    const onError = (level: string, message: string): void => {
      if (level === 'fatalError') throw new Error(message);
    };
    return layersOf(
      source.name,
      groupsIn(kmlWithFolders(new DOMParser({ onError }).parseFromString(text, 'text/xml')), 'Placemarks'),
    );
  } catch (error) {
    const line = propertyOf(propertyOf(error, 'locator'), 'lineNumber');
    throw new FieldstoneError(
      'bad_file',
      `${source.name}${line ? `, line ${String(line)}` : ''}: this is not valid KML (${messageOf(error).split('\n')[0]}).`,
    );
  }
}
