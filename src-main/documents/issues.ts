import { and, desc, eq } from 'drizzle-orm';
import { z } from 'zod';
import { type IssuedDocument, issueSchema, type Way } from '../../src-shared/documents/issued';
import type { HistoryEntry } from '../../src-shared/operations/records';
import type { ThisDevice } from '../devices/this-device';
import { deviceName } from '../records/device-name';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { changes } from '../store/schema';

/** No field's key can look like this, so nothing takes the note for a value. */
const NOTE = '@document';

/** What went into a file. It is noted only when the file is issued. */
export const receiptSchema = z.object({
  profile: z.string(),
  entity: z.string(),
  template: issueSchema.shape.template,
  sha256: z.string(),
  records: z.array(z.object({ id: z.string(), version: z.string() })),
});

export type Receipt = z.infer<typeof receiptSchema>;

interface Store {
  database: Database;
  changes: ChangeLog;
}

/** Logs one change for each record of a file. Such a change replaces no version, and the record stays as it is. */
export function noteIssue(
  store: Store,
  { profile, entity, template, sha256, records }: Receipt,
  way: Way,
  origin: Origin,
): void {
  inTransaction(store.database, () => {
    for (const { id, version: recordVersion } of records) {
      const note = { formatVersion: 1, way, template, recordVersion, sha256, recordsInFile: records.length };
      store.changes.append(
        { action: 'document', profile, entity, record: id, parents: [], data: { [NOTE]: note } },
        origin,
      );
    }
  });
}

/** Newest first. */
export function issuesOf(
  store: Store,
  record: string,
  nameOf?: (device: string) => string | undefined,
): IssuedDocument[] {
  const isOwn = and(eq(changes.record, record), eq(changes.action, 'document'));
  const rows = store.database.select().from(changes).where(isOwn).orderBy(desc(changes.num)).all();
  return rows.flatMap(({ data, author, at, device }) => {
    // A purge empties a record's changes.
    const issue = issueSchema.safeParse(data[NOTE]).data;
    return issue
      ? { ...issue, author, at, onThisDevice: device === store.changes.device, deviceName: nameOf?.(device) }
      : [];
  });
}

/** A record's history, with each document under the version that it was made from, and other devices by name. */
export function withIssues(
  store: Store & { device: ThisDevice },
  record: string,
  entries: HistoryEntry[],
): HistoryEntry[] {
  const nameOf = (device: string): string | undefined =>
    device === store.changes.device ? undefined : deviceName(store, device);
  const all = issuesOf(store, record, nameOf);
  return entries.map((entry) => {
    const issued = all.filter(({ recordVersion }) => recordVersion === entry.version);
    return { ...entry, deviceName: nameOf(entry.device), ...(issued.length > 0 && { issued }) };
  });
}
