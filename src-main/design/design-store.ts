import { eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import { joinDefinitions } from '../merge/join-definitions';
import { profileStateOf } from '../profiles/profile-log';
import type { StoredProfile } from '../profiles/profile-store';
import { reviseProfile } from '../profiles/revise';
import { headsIn } from '../store/change';
import type { ChangeLog } from '../store/change-log';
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
    const base = profileStateOf(this.parts.changes, key, headsIn(row.baseVersion));
    // Where both changed one setting, the draft has its way.
    return base ? (joinDefinitions(base.definition, draft, source, (_path, mine) => mine) as Profile) : draft;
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
