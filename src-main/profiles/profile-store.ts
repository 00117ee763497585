import { and, eq, sql } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import type { Directory } from '../../src-shared/fields/field-context';
import type { Values } from '../../src-shared/json';
import { fieldContext } from '../../src-shared/profile/context';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed, type Named } from '../../src-shared/profile/names';
import { activeFields, formFields, holderOf, isActive, type Profile } from '../../src-shared/profile/profile';
import type { Settings } from '../../src-shared/settings';
import { quoted } from '../../src-shared/text/wording';
import type { ChangeLog, Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { setIndexedFields } from '../store/field-index';
import { entities, profiles } from '../store/schema';
import type { EntityModel } from './entity-model';

export interface StoredProfile extends Named {
  profile: Profile;
  version: string;
  /** The active entities. */
  models: (EntityModel & Named)[];
}

interface Surroundings {
  settings(): Pick<Settings, 'language' | 'dateFormat'>;
  directory(modelOf: EntityModel['related']): Directory;
}

export class ProfileStore {
  private readonly cache = new Map<string, StoredProfile & { wording: string }>();

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly surroundings: Surroundings,
  ) {}

  private language(): string {
    return this.surroundings.settings().language;
  }

  /** In the order in which they were added. It asks the database each time, since another process may write. */
  all(): StoredProfile[] {
    const { language, dateFormat } = this.surroundings.settings();
    const wording = `${language} ${dateFormat}`;
    const rows = this.database
      .select({ key: profiles.key, version: profiles.version })
      .from(profiles)
      .orderBy(sql`rowid`)
      .all();
    return rows.map(({ key, version }) => {
      const cached = this.cache.get(key);
      if (cached?.version === version && cached.wording === wording) return cached;
      const loaded = { ...this.load(key, version), wording };
      this.cache.set(key, loaded);
      return loaded;
    });
  }

  get(name: string): StoredProfile {
    const all = this.all();
    return findNamed(all, name) ?? this.notFound(`There is no profile ${quoted(name)}`, all);
  }

  model(profileName: string, entityName: string): EntityModel {
    const { models, label } = this.get(profileName);
    const message = `${labelIn(label, this.language())} has no entity ${quoted(entityName)}`;
    return findNamed(models, entityName) ?? this.notFound(message, models);
  }

  allModels(): EntityModel[] {
    return this.all().flatMap(({ models }) => models);
  }

  findModel(profileName: string, entityName: string): EntityModel | undefined {
    return findNamed(findNamed(this.all(), profileName)?.models ?? [], entityName);
  }

  /** Makes `profile` the current version under its key. Stored values are not touched. */
  publish(profile: Profile, origin: Origin): void {
    const { database } = this;
    const { key } = profile;
    const definition = JSON.stringify(profile);
    inTransaction(database, () => {
      const parents = this.all().flatMap((each) => (each.key === key ? [each.version] : []));
      const data = JSON.parse(definition) as Values;
      const { version } = this.changes.append({ action: 'profile', profile: key, parents, data }, origin);
      database
        .insert(profiles)
        .values({ key, version, definition })
        .onConflictDoUpdate({ target: profiles.key, set: { version, definition } })
        .run();
      for (const entity of profile.entities) {
        database.insert(entities).values({ profile: key, key: entity.key }).onConflictDoNothing().run();
        const unique = activeFields(entity).flatMap((field) =>
          field.unique || field.type === 'code' ? [field.key] : [],
        );
        setIndexedFields(database, this.entityNumber(key, entity.key), unique);
      }
    });
  }

  /** Call it after a rollback that may have undone a publish, whose version could then be given out again. */
  forget(): void {
    this.cache.clear();
  }

  private load(key: string, version: string): StoredProfile {
    const row = this.database.select().from(profiles).where(eq(profiles.key, key)).get();
    const profile = JSON.parse(row?.definition ?? '') as Profile;
    const { language, dateFormat } = this.surroundings.settings();
    const related = (name: string): EntityModel | undefined => models.find((model) => model.key === name);
    const context = { ...fieldContext(profile, language), dateFormat, directory: this.surroundings.directory(related) };
    const models: StoredProfile['models'] = profile.entities.filter(isActive).map((entity) => ({
      key: entity.key,
      label: entity.label,
      num: this.entityNumber(key, entity.key),
      profile,
      entity,
      fields: new Map(formFields(entity).map((field) => [field.key, field])),
      codeKeys: activeFields(entity).flatMap((field) => (field.type === 'code' ? [field.key] : [])),
      context,
      related,
      siblingNumbered: (num) => models.find((model) => model.num === num),
      holder: () => related(holderOf(profile, entity.key)?.entity.key ?? ''),
    }));
    return { key, label: profile.label, profile, version, models };
  }

  private entityNumber(profile: string, key: string): number {
    const where = and(eq(entities.profile, profile), eq(entities.key, key));
    const row = this.database.select().from(entities).where(where).get();
    if (!row) throw new FieldstoneError('storage', `The database has no entry for the entity ${profile}/${key}.`);
    return row.num;
  }

  private notFound(message: string, known: Named[]): never {
    const names = known.map((each) => labelIn(each.label, this.language())).join(', ');
    throw new FieldstoneError('not_found', names ? `${message}. Choose from: ${names}.` : `${message}.`);
  }
}
