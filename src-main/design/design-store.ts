import { isDeepStrictEqual } from 'node:util';
import { eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import type { StoredProfile } from '../profiles/profile-store';
import { reviseProfile } from '../profiles/revise';
import { type ChangeLog, versionOf } from '../store/change-log';
import type { Database } from '../store/database';
import { designs } from '../store/schema';

/** A profile's draft, which is kept across restarts, and its earlier versions. */
export class DesignStore {
  constructor(private readonly parts: { database: Database; changes: ChangeLog }) {}

  keep(profile: string, baseVersion: string, draft: unknown): void {
    const row = { profile, baseVersion, definition: JSON.stringify(draft) };
    this.parts.database.insert(designs).values(row).onConflictDoUpdate({ target: designs.profile, set: row }).run();
  }

  discard(profile: string): void {
    this.parts.database.delete(designs).where(eq(designs.profile, profile)).run();
  }

  /** The draft, with whatever was published since it was begun and it has not itself changed. */
  draftOf({ key, version, source }: StoredProfile): Profile | null {
    const row = this.parts.database.select().from(designs).where(eq(designs.profile, key)).get();
    if (!row) return null;
    const draft = JSON.parse(row.definition) as Profile;
    if (row.baseVersion === version) return draft;
    const base = this.parts.changes.ofProfile(key).findIndex((change) => versionOf(change) === row.baseVersion);
    return base < 0 ? draft : (rebase(this.version(key, base + 1), draft, source) as Profile);
  }

  /** What publishing the draft would make the profile. */
  nextOf(stored: StoredProfile): Profile {
    const draft = this.draftOf(stored);
    if (!draft) throw new FieldstoneError('refused', 'There are no changes to publish.');
    return parseProfile(reviseProfile(stored.source, parseProfile(draft, 'The draft')), 'The draft');
  }

  /** Versions count from 1. */
  version(key: string, number: number): Profile {
    const { changes } = this.parts;
    const change = changes.get(changes.ofProfile(key)[number - 1]?.num ?? 0);
    if (!change) throw new FieldstoneError('not_found', `This profile has no version ${number}.`);
    return change.data as unknown as Profile;
  }
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const idOf = (item: unknown): unknown => (isObject(item) ? (item.key ?? item.code ?? item.group) : undefined);
const isKeyed = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.every((item) => idOf(item) !== undefined);

/** Joins two edits of one profile, part by part. Where both changed one setting, the draft has its way. */
function rebase(base: unknown, mine: unknown, theirs: unknown): unknown {
  if (isDeepStrictEqual(base, mine)) return theirs;
  if (isDeepStrictEqual(base, theirs) || mine === undefined || theirs === undefined) return mine;
  if (isKeyed(mine) && isKeyed(theirs)) {
    const [was, our, their] = [isKeyed(base) ? base : [], mine, theirs].map(
      (items) => new Map(items.map((item) => [idOf(item), item])),
    );
    return [...new Set([...mine, ...theirs].map(idOf))].flatMap(
      (id) => rebase(was?.get(id), our?.get(id), their?.get(id)) ?? [],
    );
  }
  if (!isObject(mine) || !isObject(theirs)) return mine;
  const joined = Object.keys({ ...mine, ...theirs }).map((key) => [
    key,
    rebase(isObject(base) ? base[key] : undefined, mine[key], theirs[key]),
  ]);
  return Object.fromEntries(joined.filter(([, value]) => value !== undefined));
}
