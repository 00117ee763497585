import { FieldstoneError } from '../../../src-shared/errors';
import { propertyOf } from '../../../src-shared/json';
import { decodeText } from '../../files/decode-text';
import { readTextTable } from '../../tables/text-table';
import { readJson } from '../profile-file';
import { parseXml } from '../stc/xml-tree';
import type { Findings } from './findings';
import type { Row } from './sheets';

/** Gives a file that came with the form, by the name that the form calls it. */
export type Beside = (name: string) => Uint8Array | undefined;

const rowOf = (sheet: string, number: number, entries: [string, string][]): Row => ({
  sheet,
  number,
  cells: new Map(entries.filter(([, text]) => text !== '')),
  texts: new Map(),
});

function csvRows(bytes: Uint8Array, name: string, findings: Findings): Row[] {
  const { columns, rows, notes } = readTextTable(bytes, name);
  for (const { row, message } of notes) findings.note({ sheet: name, number: row ?? 1 }, message);
  return rows.map(({ number, cells, overflows }) => {
    if (overflows)
      findings.fault(
        { sheet: name, number },
        'The row has more cells than the header. Put a text that has a comma in quotes.',
      );
    return rowOf(
      name,
      number,
      columns.map((column, index) => [column, cells[index]?.normalize('NFC') ?? '']),
    );
  });
}

/** A shape's outline as ODK writes it, for the column `geometry`. */
function placesIn(coordinates: unknown): string[] {
  if (!Array.isArray(coordinates)) return [];
  const [x, y] = coordinates as unknown[];
  if (typeof x === 'number') return [`${y} ${x} 0 0`];
  return Array.isArray(propertyOf(x, 0)) ? placesIn(x) : coordinates.flatMap(placesIn);
}

function featureRows(bytes: Uint8Array, name: string): Row[] {
  const features = propertyOf(readJson(decodeText(bytes, name).text, name), 'features');
  if (!Array.isArray(features)) throw new FieldstoneError('bad_file', `${name} is not a GeoJSON FeatureCollection.`);
  return features.map((feature: unknown, index) => {
    const places = placesIn(propertyOf(propertyOf(feature, 'geometry'), 'coordinates'));
    const all: object = {
      id: propertyOf(feature, 'id'),
      ...Object(propertyOf(feature, 'properties')),
      geometry: places.join(';'),
    };
    const entries = Object.entries(all).map(([key, value]: [string, unknown]): [string, string] => [
      key,
      typeof value === 'object' ? '' : String(value ?? '').trim(),
    ]);
    return rowOf(name, index + 1, entries);
  });
}

function xmlRows(bytes: Uint8Array, name: string): Row[] {
  return parseXml(decodeText(bytes, name).text, name).elements.map(({ line, elements }) =>
    rowOf(
      name,
      line,
      elements.map(({ tag, content }) => [tag, content.trim()]),
    ),
  );
}

/** The tables beside a form: CSV, GeoJSON or XML. Each is read once. */
export class Attached {
  /** For each table that was not found, the names that it could have had. */
  private readonly unfound: string[][] = [];
  private readonly tables = new Map<string, Row[] | undefined>();

  constructor(
    private readonly beside: Beside,
    private readonly findings: Findings,
  ) {}

  has(name: string): boolean {
    if (!this.tables.has(name)) this.tables.set(name, this.read(name));
    return this.tables.get(name) !== undefined;
  }

  /** The rows of the first of these files that is there. */
  rows(...names: string[]): Row[] | undefined {
    const found = names.find((name) => this.has(name));
    if (found === undefined) this.unfound.push(names);
    return this.tables.get(found ?? '');
  }

  /** The files that the form names, and that did not come with it. */
  missing(): string[] {
    const certain = this.unfound.filter((names) => names.length === 1).flat();
    return [
      ...new Set(this.unfound.flatMap((names) => names.find((name) => certain.includes(name)) ?? names.slice(0, 1))),
    ];
  }

  private read(name: string): Row[] | undefined {
    const bytes = this.beside(name);
    if (!bytes) return undefined;
    if (/\.geojson$/i.test(name)) return featureRows(bytes, name);
    return /\.xml$/i.test(name) ? xmlRows(bytes, name) : csvRows(bytes, name, this.findings);
  }
}
