import { FieldstoneError } from '../../src-shared/errors';
import { applyDiff, valueAt, type Values } from '../../src-shared/json';
import type { HistoryEntry } from '../../src-shared/operations/records';
import { type ChangeLog, versionOf } from '../store/change-log';

/** A record's changes with their old and new values, newest first. */
export function historyOf(changes: ChangeLog, id: string): HistoryEntry[] {
  const entries: HistoryEntry[] = [];
  let values: Values = {};
  for (const change of changes.ofRecord(id)) {
    const { action, author, at, source, device, data } = change;
    if (action === 'profile') continue;
    const fields = Object.entries(data).map(([key, after]) => ({ key, before: valueAt(values, key), after }));
    const onThisDevice = device === changes.device;
    entries.push({ version: versionOf(change), action, author, at, source, device, onThisDevice, fields });
    values = applyDiff(values, data);
  }
  return entries.toReversed();
}

export function valuesAtVersion(changes: ChangeLog, id: string, version: string): Values {
  let values: Values = {};
  for (const change of changes.ofRecord(id)) {
    values = applyDiff(values, change.data);
    if (versionOf(change) === version) return values;
  }
  throw new FieldstoneError('not_found', `This record has no version ${version}.`);
}
