import { createHash } from 'node:crypto';
import { FieldstoneError } from '../../../src-shared/errors';
import type { Conflict } from '../../../src-shared/operations/sync';
import { accessDenied, type Actor } from '../../accounts/roles';
import { profileSubject } from '../../profiles/profile-log';
import { deviceName } from '../../records/device-name';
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
  /** Where the subject is a record. */
  entity: number | null;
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
  const sql = `SELECT subject, key, entity FROM conflicts LEFT JOIN records ON id = subject
    ${root === undefined ? '' : 'WHERE root = ?'} ORDER BY root, subject, key`;
  return prepared<Entry>(database, sql).all(root === undefined ? [] : [root]);
}

/** Whoever may view a record sees its conflicts, which takes no reading of the log. Others are for their deciders. */
function visibleEntries(workspace: Workspace, actor: Actor, root?: string): Entry[] {
  const viewable = new Set(workspace.roles.viewable(actor, workspace.profiles.allModels()).map(({ num }) => num));
  return entries(workspace, root).filter((entry) => {
    if (entry.entity !== null) return viewable.has(entry.entity);
    const contest = contestOf(workspace, entry);
    return contest !== undefined && mayDecide(workspace, actor, contest);
  });
}

export const countVisibleConflicts = (workspace: Workspace, actor: Actor): number =>
  visibleEntries(workspace, actor).length;

/** The open conflicts that the actor may see, or those of one record and its rows. */
export function listConflicts(
  workspace: Workspace,
  actor: Actor,
  { record, offset = 0, limit = Infinity }: { record?: string; offset?: number; limit?: number } = {},
): Conflict[] {
  const wanted = visibleEntries(workspace, actor, record).slice(offset, offset + limit);
  const nameOf = (device: string): string => deviceName(workspace, device) ?? 'Another device';
  const found: Conflict[] = [];
  for (const entry of wanted) {
    const contest = contestOf(workspace, entry);
    if (!contest) continue;
    const { kind, title, label, field, profile, root, sides } = contest;
    found.push({
      id: idOf(entry, contest),
      kind,
      profile,
      entity: root?.model.entity.key ?? null,
      record: root?.id ?? null,
      row: root && root.id !== entry.subject ? entry.subject : null,
      rowEntity: contest.rowEntity ?? null,
      field,
      title,
      label,
      canResolve: mayDecide(workspace, actor, contest),
      values: sides.map(({ change, value, text, names, edits }, index) => {
        const { author, at } = change;
        return {
          version: versionOf(change),
          value,
          text,
          author,
          at,
          device: nameOf(change.device),
          shown: index === 0,
          names,
          edits: edits?.().map((edit) => ({
            author: edit.author,
            at: edit.at,
            device: nameOf(edit.device),
            fields: edit.fields,
          })),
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
