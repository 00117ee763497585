import type { EventType } from '../../src-shared/extensions/events';
import type { ChangeSource } from '../../src-shared/operations/records';
import type { EntityModel } from '../profiles/entity-model';
import { type Database, prepared } from '../store/database';

/** How long a reader of the log may hold the thread and the write lock at a time. */
export const SLICE_MS = 25;
const SCANNED = 10_000;
const TAKEN = 500;

/** A change to a record, without its values. */
export interface LoggedChange {
  num: number;
  device: string;
  seq: number;
  action: 'create' | 'update' | 'delete' | 'restore';
  profile: string;
  entity: string;
  record: string;
  author: string;
  source: ChangeSource;
  at: string;
}

export interface Interest {
  model: EntityModel;
  events: EventType[];
}

const BEARERS: Record<EventType, LoggedChange['action'][]> = {
  'record.created': ['create'],
  'record.changed': ['update'],
  'record.deleted': ['delete'],
  'record.restored': ['restore'],
  'file.added': ['create', 'update', 'restore'],
  'comment.added': ['create', 'update', 'restore'],
};

const SELECT = 'SELECT num, device, seq, action, profile, entity, record, author, source, at FROM changes';

export function changeNumbered(database: Database, num: number): LoggedChange | undefined {
  return prepared<LoggedChange>(database, `${SELECT} WHERE num = ?`).get(num);
}

export const concerns = ({ profile, entity }: LoggedChange, model: EntityModel): boolean =>
  model.profile.key === profile && model.entity.key === entity;

/** The next changes after `position` that can bear a wanted event, and how far the log has been searched for them. */
export function changesAfter(
  database: Database,
  position: number,
  latest: number,
  interests: Interest[],
): { changes: LoggedChange[]; end: number } {
  const wanted = interests.flatMap(({ model, events }) =>
    events.flatMap((type) => BEARERS[type].map((action) => `${model.profile.key}/${model.entity.key}/${action}`)),
  );
  if (wanted.length === 0) return { changes: [], end: latest };
  const end = Math.min(latest, position + SCANNED);
  const changes = prepared<LoggedChange>(
    database,
    `${SELECT} WHERE num > ? AND num <= ? AND profile || '/' || entity || '/' || action IN (SELECT value FROM json_each(?))
     ORDER BY num LIMIT ${TAKEN}`,
  ).all(position, end, JSON.stringify(wanted));
  return { changes, end: changes[TAKEN - 1]?.num ?? end };
}
