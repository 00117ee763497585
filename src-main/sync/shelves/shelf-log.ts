import { rawText } from '../../../src-shared/fields/values';
import { diffValues, isJsonObject, type Json, type Values } from '../../../src-shared/json';
import { competing, registersOf, valuesIn } from '../../merge/registers';
import { SharedSubjects } from '../../merge/shared-subjects';
import type { Origin } from '../../store/change-log';
import { replaceConflicts } from '../../store/conflict-list';
import type { Workspace } from '../../workspace/workspace';
import { roleShelf, securityShelf, userShelf } from './accounts';
import { type Shelf, tableShelf } from './shelf';

function settingsText(row: Json): string {
  const settings = isJsonObject(row) ? (JSON.parse(String(row.data)) as Values) : {};
  return Object.entries(settings)
    .map(([key, value]) => `${key}: ${rawText(value)}`)
    .join('\n');
}

const SHELVES: Shelf[] = [
  userShelf,
  roleShelf,
  securityShelf,
  tableShelf(
    '@ticket',
    'tickets',
    ['id'],
    ['kind', 'code', 'issued_at', 'used'],
    ['user', 'email', 'role', 'expires_at'],
  ),
  {
    ...tableShelf('@extension-settings', 'extension_settings', ['profile', 'namespace'], ['data']),
    describe: (name) => ({
      title: `The extension ${(JSON.parse(name) as string[])[1]}`,
      label: 'Settings',
      text: settingsText,
    }),
  },
  tableShelf('@extension-migration', 'extension_migrations', ['profile', 'namespace', 'number']),
  tableShelf('@distinct', 'distinct_pairs', ['first', 'second'], ['author', 'at']),
  tableShelf('@severed-link', 'severed_links', ['target', 'source', 'field']),
];

export function shelfOf(subject: string): { shelf: Shelf; name: string } | undefined {
  const shelf = SHELVES.find(({ kind }) => subject.startsWith(`${kind}/`));
  return shelf && { shelf, name: subject.slice(shelf.kind.length + 1) };
}

/** What is stored on a shelf, and what the log leads one to expect there, for each thing in which they differ. */
function unlogged(workspace: Workspace, shelf: Shelf, { values }: SharedSubjects): [string, Values, Values][] {
  const [stored, expected] = [shelf.read(workspace), shelf.asWritten?.(values) ?? values];
  return [...new Set([...stored.keys(), ...expected.keys()])]
    .map((name): [string, Values, Values] => [name, stored.get(name) ?? {}, expected.get(name) ?? {}])
    .filter(([, now, before]) => Object.keys(diffValues(before, now)).length > 0);
}

export function countUnlogged(workspace: Workspace): number {
  const counts = SHELVES.map((shelf) => unlogged(workspace, shelf, new SharedSubjects(workspace.changes, shelf.kind)));
  return counts.flat().length;
}

/** Shelves are logged when an exchange begins, so what writes to them need know nothing of sync. */
export function logShelves(workspace: Workspace, origin: Origin): void {
  for (const shelf of SHELVES) {
    const subjects = new SharedSubjects(workspace.changes, shelf.kind);
    for (const [name, now, before] of unlogged(workspace, shelf, subjects)) {
      subjects.write(name, now, origin, before);
      noteConflicts(workspace, shelf, name);
    }
  }
}

function noteConflicts({ database, changes }: Workspace, shelf: Shelf, name: string): void {
  const subject = `${shelf.kind}/${name}`;
  const registers = registersOf(changes.ofRecord(subject));
  const open = [...registers].filter(
    ([key, standing]) => competing(key, standing).length > 0 && shelf.describe?.(name, key, valuesIn(registers)),
  );
  replaceConflicts(
    database,
    subject,
    open.map(([key]) => ({ subject, key })),
  );
}

/** Stores what the log now says of these subjects. The shelves must have been logged in the same transaction. */
export function storeShelves(workspace: Workspace, subjects: string[]): void {
  for (const shelf of SHELVES) {
    const names = subjects.map(shelfOf).flatMap((found) => (found?.shelf === shelf ? found.name : []));
    if (names.length === 0) continue;
    shelf.write(workspace, new SharedSubjects(workspace.changes, shelf.kind).values, names);
    for (const name of names) noteConflicts(workspace, shelf, name);
  }
}
