import type { ExportFormat, ExportOptions, ExportReport } from '../../src-shared/operations/exports';
import { BY_CREATION } from '../../src-shared/operations/records';
import { type Chunks, writeWhole } from '../files/write-whole';
import { UNWATCHED, type Watch } from '../jobs/watch';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import { walkRecords } from '../store/walk-records';
import { inSnapshot } from '../store/snapshot';
import { safeFileName } from '../transfers/transfers';
import type { Workspace } from '../workspace/workspace';
import { attachedFiles } from './attached-files';
import { layoutOf } from './columns';
import { inCreationOrder } from './creation-order';
import { delimitedWriter } from './delimited';
import { writeGeoJson } from './geographic/geojson';
import { writeGeoPackage } from './geographic/geopackage';
import { writeKml } from './geographic/kml';
import { writeJson, writeJsonLines } from './json';
import type { Source, Writer } from './source';
import { writeXlsx } from './xlsx/records';
import { type ZipEntry, zipOf } from './zip';

const WRITERS: Record<ExportFormat, Writer> = {
  xlsx: writeXlsx,
  csv: delimitedWriter(','),
  tsv: delimitedWriter('\t'),
  json: writeJson,
  jsonl: writeJsonLines,
  gpkg: writeGeoPackage,
  geojson: writeGeoJson,
  kml: writeKml,
};

/** A file's path, or what takes the content in its place. */
export type Destination = string | ((content: Chunks) => Promise<void>);

export function deliver(to: Destination, content: Chunks): Promise<void> {
  return typeof to === 'string' ? writeWhole(to, content) : to(content);
}

function sourceOf({ database, list }: Workspace, model: EntityModel, options: ExportOptions, watch: Watch): Source {
  watch('Finding records', 0, null);
  const layout = layoutOf(database, model, options, options.columns);
  const { query = { sort: { field: BY_CREATION, descending: false } } } = options;
  const listed = list.nums(model, query);
  const nums = query.sort?.field === BY_CREATION && !query.sort.descending ? inCreationOrder(database, listed) : listed;
  return {
    ...layout,
    count: nums.length,
    *records(step = 'Writing records') {
      let done = 0;
      for (const record of walkRecords(database, nums)) {
        if (done % 100 === 0) watch(step, done, nums.length);
        done += 1;
        yield record;
      }
    },
  };
}

/** Writes an entity's records as they are at one moment. Nothing else may use the workspace object meanwhile. */
export function exportRecords(
  workspace: Workspace,
  model: EntityModel,
  options: ExportOptions,
  to: Destination,
  watch = UNWATCHED,
): Promise<ExportReport> {
  return inSnapshot(workspace.database, async () => {
    const { format, geometry, attachments = false } = options;
    const source = sourceOf(workspace, model, options, watch);
    const report: ExportReport = { records: source.count, attachments: 0, missing: [] };
    const table = WRITERS[format](source, { geometry, toFile: attachments || typeof to === 'string' });
    function* entries(): Generator<ZipEntry> {
      yield { path: safeFileName(`${entityLabel(model)}.${format}`), content: () => table, packed: format === 'xlsx' };
      yield* attachedFiles(source, workspace.files, report, watch);
    }
    await deliver(to, attachments ? zipOf(entries()) : table);
    return report;
  });
}
