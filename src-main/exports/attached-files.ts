import { attachmentsIn } from '../../src-shared/fields/attachments';
import { valueAt } from '../../src-shared/json';
import type { ExportReport } from '../../src-shared/operations/exports';
import type { FileStore } from '../attachments/file-store';
import type { Watch } from '../jobs/watch';
import { safeFileName } from '../transfers/transfers';
import type { ExportedRecord, Layout } from './columns';
import type { Source } from './source';
import type { ZipEntry } from './zip';

const ATTACHING = new Set(['photo', 'file', 'documents', 'signature']);

interface AttachedFile {
  hash: string;
  name: string;
  isThumbnail?: boolean;
}

function* filesOf({ columns }: Layout, record: ExportedRecord): Generator<AttachedFile> {
  for (const column of columns) {
    if (column.rows) for (const row of column.rowsOf(record)) yield* filesOf(column.rows, row);
    if (!ATTACHING.has(column.field.type)) continue;
    for (const { hash, name, thumbnail } of attachmentsIn(valueAt(record.values, column.field.key))) {
      yield { hash, name };
      if (thumbnail && thumbnail !== hash) yield { hash: thumbnail, name: 'thumbnail.jpg', isThumbnail: true };
    }
  }
}

/** The files that an export's records name, each once, as `files/HASH/NAME`. It counts them in `report`. */
export function* attachedFiles(
  source: Source,
  store: FileStore,
  report: ExportReport,
  watch: Watch,
): Generator<ZipEntry> {
  const files = new Map<string, AttachedFile>();
  for (const record of source.records('Finding attachments'))
    for (const file of filesOf(source, record))
      files.set(`${file.hash}/${safeFileName(file.name).toLowerCase()}`, file);

  let done = 0;
  for (const { hash, name, isThumbnail } of files.values()) {
    watch('Adding attachments', done++, files.size);
    if (!store.has(hash)) {
      if (!isThumbnail) report.missing.push(name);
      continue;
    }
    if (!isThumbnail) report.attachments += 1;
    yield {
      path: `files/${hash}/${safeFileName(name)}`,
      packed: /\.(jpe?g|png|gif|webp|heic|pdf|zip|docx|xlsx|od[st]|mp[34]|m4a|ogg)$/i.test(name),
      async *content() {
        const bytes = await store.read(hash);
        if (!bytes) throw new Error(`${name} was removed during the export.`);
        yield bytes;
      },
    };
  }
}
