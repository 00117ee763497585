import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { FieldstoneError } from '../../src-shared/errors';
import { ShapeError } from '../../src-shared/geometry/shape';
import { memo } from '../../src-shared/memo';
import { type ByteSource, fileSource, headOf } from '../files/byte-source';
import type { Watch } from '../jobs/watch';
import { delimitedGrid } from './delimited';
import { formatOf } from './format';
import { SHAPEFILE_PART, shapefileLayer, siblingOf } from './geo/shapefile';
import { LIMITS, overLimit, sizeText } from './limits';
import type { Part } from './part';
import { type Table, type TableHints, tableIn } from './table';
import { openText } from './text-file';
import type { Unzipped } from './unzip';

const ATTACHMENT = /(?:^|\/)files\/[\da-f]{64}\//;
/** Where ODK Central and KoboToolbox put the files that came with submissions. */
const MEDIA = /(?:^|\/)(?:media|attachments)\//;
const DATA_FILE = /\.(?:csv|tsv|xls[xm]?|ods|jsonl?|ndjson|geojson|shp|gpkg|kml|gpx)$/i;

export interface ReadingHints extends TableHints {
  encoding?: string;
}

/** A file of records in any format that Fieldstone reads. Close it when done. */
export class DataFile {
  parts: Part[] = [];
  size = 0;
  /** Those in a zip, beside its table. */
  attachments: Unzipped[] = [];
  /** All that a zip holds. */
  unzipped: Unzipped[] = [];
  readonly name: string;
  private readonly hash = createHash('sha256');
  private readonly closers: (() => void)[] = [];
  /** Settling the encoding reads all of a file. */
  private readonly gridOf = memo((source: ByteSource) => delimitedGrid(openText(source, this.hints.encoding)));
  private scratch: string | undefined;

  private constructor(
    readonly path: string,
    private readonly hints: ReadingHints,
    private readonly watch: Watch,
  ) {
    this.name = basename(path);
  }

  static async open(path: string, hints: ReadingHints, watch: Watch): Promise<DataFile> {
    const file = new DataFile(path, hints, watch);
    try {
      const shapes = SHAPEFILE_PART.test(path) && fileSource(path) ? siblingOf(path, 'shp') : undefined;
      const table = shapes && siblingOf(shapes, 'dbf');
      for (const source of [shapes ?? path, table ?? []].flat().map((each) => fileSource(each))) {
        if (source.size > LIMITS.file) throw overLimit(`${source.name} is`, sizeText(LIMITS.file));
        file.size += source.size;
        for (const chunk of source.chunks()) {
          watch('Reading the file', 0, null);
          file.hash.update(chunk);
        }
      }
      file.parts = await file.partsOf(shapes ?? path, true);
      if (file.parts.length === 0) throw new FieldstoneError('bad_file', `${file.name} is empty.`);
      return file;
    } catch (error) {
      file.close();
      throw error instanceof ShapeError ? new FieldstoneError('bad_file', `${file.name}: ${error.message}`) : error;
    }
  }

  /** Tells this part of this file from any other. */
  digestOf(part: Part): string {
    return this.hash
      .copy()
      .update(JSON.stringify([this.parts.indexOf(part), this.hints.range?.toUpperCase()]))
      .digest('hex');
  }

  /** Also for a file that goes with this one. */
  textTable(source: ByteSource): Table {
    return tableIn(this.gridOf(source), this.hints);
  }

  close(): void {
    for (const close of this.closers.splice(0)) close();
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  private async partsOf(path: string, mayBeZip: boolean): Promise<Part[]> {
    const source = fileSource(path);
    const { hints } = this;
    const format = formatOf(headOf(source));
    if (format === 'delimited') return [{ sheet: null, table: () => this.textTable(source) }];
    if (format === 'shapefile') return [shapefileLayer(path, hints.encoding)];
    if (format === 'json') return [await this.jsonPart(source)];
    if (format === 'kml' || format === 'gpx') return (await import('./geo/xml-layers'))[`${format}Layers`](source);
    if (format === 'sqlite') {
      const { parts, close } = (await import('./geo/geopackage')).openGeoPackage(path, source.name);
      this.closers.push(close);
      return parts;
    }
    if (format === 'other') {
      throw new FieldstoneError(
        'bad_file',
        `${source.name} is not a file of records. Give a table (CSV, TSV, XLSX, XLS, ODS), JSON, or a geographic file (GeoJSON, Shapefile, GeoPackage, KML, GPX).`,
      );
    }
    const folder = (): string => (this.scratch ??= mkdtempSync(join(tmpdir(), 'fieldstone-import-')));
    const files =
      format === 'zip' ? await (await import('./unzip')).unzip(path, source.name, folder, this.watch) : null;
    if (files) return mayBeZip ? this.partsAmong(files) : [];
    const sheets = (await import('./workbook')).readWorkbook(source);
    return sheets.map((sheet) => ({ sheet: sheet.sheet, hidden: sheet.hidden, table: () => tableIn(sheet, hints) }));
  }

  private async jsonPart(source: ByteSource): Promise<Part> {
    const text = openText(source, this.hints.encoding);
    const [head = ''] = text.texts();
    const [{ geoJsonLayer, isGeoJson }, { jsonTable }] = await Promise.all([
      import('./geo/geojson'),
      import('./json-table'),
    ]);
    return isGeoJson(head) ? geoJsonLayer(text) : { sheet: null, table: () => jsonTable(text) };
  }

  private async partsAmong(files: Unzipped[]): Promise<Part[]> {
    this.attachments = files.filter(({ name }) => ATTACHMENT.test(name));
    this.unzipped = files;
    const all = files.filter(({ name }) => DATA_FILE.test(name) && !ATTACHMENT.test(name));
    const outside = all.filter(({ name }) => !MEDIA.test(name));
    const tables = outside.length > 0 ? outside : all;
    if (tables.length === 0)
      throw new FieldstoneError('bad_file', `${this.name} holds no table, JSON or geographic file.`);
    const parts: Part[] = [];
    for (const { path, name } of tables) {
      const found = await this.partsOf(path, false);
      const isAlone = tables.length === 1;
      parts.push(...found.map((part) => ({ ...part, sheet: part.sheet ?? (isAlone ? null : basename(name)) })));
    }
    return parts;
  }
}
