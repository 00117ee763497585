import type { SyncSummary } from '../../src-shared/operations/sync';
import { prepared } from '../store/database';
import { WaitingRoom } from '../sync/intake/waiting-room';
import { countUnlogged } from '../sync/shelves/shelf-log';
import type { Workspace } from './workspace';

const ROSTER = "FROM changes WHERE record > '@device/' AND record < '@device0'";
/** How many of this device's changes a peer has, or an invitation held. */
const ELSEWHERE = `SELECT max(seq) FROM (SELECT has ->> @id AS seq FROM peers UNION ALL SELECT data -> 'has' ->> @id ${ROSTER})`;
const ANOTHER = `SELECT EXISTS (SELECT 1 ${ROSTER} AND record <> '@device/' || ?)`;

/** What the home screen tells. Unlike the status, it builds no roster, which is slow with a thousand devices. */
export function syncSummary(workspace: Workspace): SyncSummary | null {
  const { database, changes, device } = workspace;
  const read = <T>(sql: string, ...values: unknown[]): T | undefined =>
    prepared<T>(database, sql)
      .pluck()
      .get(...values);
  if (!read<number>(ANOTHER, device.id)) return null;
  const elsewhere = read<number | null>(ELSEWHERE, { id: `$.${JSON.stringify(device.id)}` }) ?? 0;
  return {
    unsent: Math.max(0, changes.lastSeq() - elsewhere) + countUnlogged(workspace),
    waiting: new WaitingRoom(database).count,
    lastSeen: read<string | null>('SELECT max(heard_at) FROM peers') ?? null,
  };
}
