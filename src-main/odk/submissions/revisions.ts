import { KEYS_FIELD, keyValue } from '../../../src-shared/fields/keys';
import { isJsonObject, type Json, valueAt, type Values } from '../../../src-shared/json';
import type { Change } from '../../store/change-log';
import { KEPT } from './system-columns';

const keysOf = (data: unknown): Json => (isJsonObject(data as Json) ? valueAt(data as Values, KEYS_FIELD) : null);

/** Whether a submission has been edited on its server since the version that its record holds. */
export function isNewer(given: Values, stored: Values, history: () => Change[]): boolean {
  const keys = keysOf(given);
  const own = (name: string): Json => (isJsonObject(keys) ? valueAt(keys, name) : null);
  if (own(KEPT.edits) !== null) return Number(own(KEPT.edits)) > Number(keyValue(keysOf(stored), KEPT.edits));
  // KoboToolbox does not count edits, but an older export names one that has been imported.
  const revision = own(KEPT.revision);
  return revision !== null && !history().some(({ data }) => keyValue(keysOf(data), KEPT.revision) === revision);
}

/** An import of submissions always changes a record's keys, which tells it from an import of corrections. */
export const isOnlyImported = (history: Change[]): boolean =>
  history.every(({ source, action, data }) => source === 'import' && (action !== 'update' || keysOf(data) !== null));
