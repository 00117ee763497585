import { createHash } from 'node:crypto';
import { FieldstoneError } from '../../../src-shared/errors';
import type { Conflict } from '../../../src-shared/operations/sync';
import { accessDenied, type Actor } from '../../accounts/roles';
import { Roster } from '../../devices/roster';
import { profileSubject } from '../../profiles/profile-log';
import { versionOf } from '../../store/change';
import type { Origin } from '../../store/change-log';
import { prepared, untilWritable } from '../../store/database';
import type { Workspace } from '../../workspace/workspace';
import { installExtensions } from '../merge-report';
import type { Contest } from './contest';
import { profileContest } from './of-profiles';
import { recordContest } from './of-records';
import { settingContest } from './of-settings';

interface Entry {
  subject: string;
  key: string;
}

const PROFILES = profileSubject('');

function contestOf(workspace: Workspace, { subject, key }: Entry): Contest | undefined {
  if (subject.startsWith(PROFILES)) return profileContest(workspace, subject.slice(PROFILES.length), key);
  return subject.startsWith('@') ? settingContest(workspace, subject, key) : recordContest(workspace, subject, key);
}

const digest = (parts: string[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 8);
const placeOf = ({ subject, key }: Entry): string => digest([subject, key]);

/** It is the same on every device, and changes when another value joins, so that nobody decides without seeing that. */
const idOf = (entry: Entry, { sides }: Contest): string =>
  placeOf(entry) + digest(sides.map(({ change }) => versionOf(change)));

const isAdministrator = ({ role }: Actor): boolean => role === undefined || role === 'admin';

function mayDecide({ roles }: Workspace, actor: Actor, { root, kind }: Contest): boolean {
  if (!roles.has(actor, 'resolveConflicts')) return false;
  if (root) return roles.may(actor, 'edit', root.model);
  return kind === 'profile' ? roles.has(actor, 'changeDefinitions') : isAdministrator(actor);
}

function entries({ database }: Workspace, root?: string): Entry[] {
  const sql = `SELECT subject, key FROM conflicts ${root === undefined ? '' : 'WHERE root = ?'} ORDER BY root, subject, key`;
  return prepared<Entry>(database, sql).all(root === undefined ? [] : [root]);
}

/** The open conflicts that the actor may see, or those of one record and its rows. */
export function listConflicts(
  workspace: Workspace,
  actor: Actor,
  { record, limit = Infinity }: { record?: string; limit?: number } = {},
): Conflict[] {
  const roster = new Roster(workspace);
  const found: Conflict[] = [];
  for (const entry of entries(workspace, record)) {
    if (found.length >= limit) break;
    const contest = contestOf(workspace, entry);
    if (!contest) continue;
    const { kind, title, label, field, profile, root, sides } = contest;
    const canResolve = mayDecide(workspace, actor, contest);
    if (!(root ? workspace.roles.may(actor, 'view', root.model) : canResolve)) continue;
    found.push({
      id: idOf(entry, contest),
      kind,
      profile,
      entity: root?.model.entity.key ?? null,
      record: root?.id ?? null,
      row: root && root.id !== entry.subject ? entry.subject : null,
      field,
      title,
      label,
      canResolve,
      values: sides.map(({ change, value, text }, index) => {
        const { author, at } = change;
        return {
          version: versionOf(change),
          value,
          text,
          author,
          at,
          device: roster.nameOf(change.device),
          shown: index === 0,
        };
      }),
    });
  }
  return found;
}

/** Lets one value stand. The others stay in history. */
export async function resolveConflict(
  workspace: Workspace,
  id: string,
  version: string,
  origin: Origin,
): Promise<void> {
  await workspace.extensions.ready();
  await untilWritable(workspace.database);
  workspace.publisher.atomically(() => {
    const entry = entries(workspace).find((each) => id.startsWith(placeOf(each)));
    const contest = entry && contestOf(workspace, entry);
    if (!contest)
      throw new FieldstoneError('not_found', 'There is no such conflict. It may have been resolved already.');
    if (!mayDecide(workspace, origin, contest)) throw accessDenied('This role may not resolve this conflict.');
    const side = contest.sides.find(({ change }) => versionOf(change) === version);
    if (!side || idOf(entry, contest) !== id)
      throw new FieldstoneError('stale', 'The values in this conflict have changed. Look at it again.');
    contest.decide(side, { ...origin, source: 'sync' });
  });
  await installExtensions(workspace);
}
