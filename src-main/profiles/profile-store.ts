import { and, eq } from 'drizzle-orm';
import { FieldstoneError } from '../../src-shared/errors';
import type { Directory, FieldContext } from '../../src-shared/fields/field-context';
import type { Values } from '../../src-shared/json';
import { memo } from '../../src-shared/memo';
import { fieldContext } from '../../src-shared/profile/context';
import { inlineGroups } from '../../src-shared/profile/groups';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed, type Named, previewName } from '../../src-shared/profile/names';
import {
  activeFields,
  type Entity,
  formFields,
  holderOf,
  isActive,
  type Profile,
} from '../../src-shared/profile/profile';
import type { Settings } from '../../src-shared/settings';
import { quoted } from '../../src-shared/text/wording';
import { clashKey, type ProfileState } from '../merge/profile-state';
import { headsIn } from '../store/change';
import type { ChangeLog, Origin } from '../store/change-log';
import { replaceConflicts } from '../store/conflict-list';
import { type Database, inTransaction, prepared } from '../store/database';
import { setIndexedFields } from '../store/field-index';
import { entities, profiles } from '../store/schema';
import type { EntityModel } from './entity-model';
import { profileStateOf, profileSubject } from './profile-log';

export interface StoredProfile extends Named {
  /** As it was written, which is how it is edited and shared. */
  source: Profile;
  /** With its field groups inlined. */
  profile: Profile;
  version: string;
  context: FieldContext;
  /** The active entities. */
  models: (EntityModel & Named)[];
}

interface Surroundings {
  settings(): Pick<Settings, 'language' | 'dateFormat'>;
  directory(modelOf: EntityModel['related']): Directory;
}

export class ProfileStore {
  private readonly cache = new Map<string, StoredProfile & { wording: string }>();
  private readonly previews = new Map<string, StoredProfile>();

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
    const rows = prepared<{ key: string; version: string }>(
      this.database,
      'SELECT key, version FROM profiles ORDER BY rowid',
    ).all();
    return rows.map(({ key, version }) => {
      const cached = this.cache.get(key);
      if (cached?.version === version && cached.wording === wording) return cached;
      const loaded = { ...this.load(key, version), wording };
      this.cache.set(key, loaded);
      return loaded;
    });
  }

  /** `previewName(key)` gives the designer's draft, once that has been shown. */
  get(name: string): StoredProfile {
    const preview = this.previews.get(name);
    if (preview) return preview;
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

  /**
   * Makes `source` the current version under its key, and ends the clashes in `decided`. Stored values are not
   * touched: `Publisher` sees to those.
   */
  publish(source: Profile, origin: Origin, decided: string[] = []): void {
    const { changes } = this;
    const { key } = source;
    inTransaction(this.database, () => {
      const before = profileStateOf(changes, key);
      const clashes = before?.clashes.filter((clash) => !decided.includes(clashKey(clash))) ?? [];
      const parents = before ? headsIn(before.version) : [];
      const extra = { has: changes.vector(), clashes: clashes.length > 0 ? clashes : undefined };
      const data = source as object as Values;
      const { version } = changes.append({ action: 'profile', profile: key, parents, data, extra }, origin);
      this.keep({ version, definition: source, clashes });
    });
  }

  /** Stores what a profile's versions amount to. */
  keep({ version, definition: source, clashes }: ProfileState): void {
    const { database } = this;
    const { key } = source;
    const definition = JSON.stringify(source);
    database
      .insert(profiles)
      .values({ key, version, definition })
      .onConflictDoUpdate({ target: profiles.key, set: { version, definition } })
      .run();
    const subject = profileSubject(key);
    replaceConflicts(
      database,
      subject,
      clashes.map((clash) => ({ subject, key: clashKey(clash) })),
    );
    for (const entity of inlineGroups(source).entities) {
      const unique = activeFields(entity).flatMap((field) =>
        field.unique || field.type === 'code' ? [field.key] : [],
      );
      setIndexedFields(database, this.numberEntity(key, entity.key), unique);
    }
  }

  /** Gives the entity a number, unless it has one. */
  numberEntity(profile: string, key: string): number {
    return (
      this.entityNumber(profile, key) ?? this.database.insert(entities).values({ profile, key }).returning().get().num
    );
  }

  /** Models of a profile that is not published. Forms open on them, and nothing can be stored through them. */
  preview(source: Profile): StoredProfile {
    const preview = this.trial(source);
    this.previews.set(previewName(source.key), preview);
    return preview;
  }

  /** A version that is not published, to try stored records on. */
  trial(source: Profile): StoredProfile {
    return this.build(source, 'preview');
  }

  /** Call it after a rollback that may have undone a publish, whose version could then be given out again. */
  forget(): void {
    this.cache.clear();
  }

  private load(key: string, version: string): StoredProfile {
    const row = this.database.select().from(profiles).where(eq(profiles.key, key)).get();
    return this.build(JSON.parse(row?.definition ?? '') as Profile, version);
  }

  private build(source: Profile, version: string): StoredProfile {
    const { key } = source;
    const profile = inlineGroups(source);
    const { language, dateFormat } = this.surroundings.settings();
    const related = (name: string): EntityModel | undefined => models.find((model) => model.key === name);
    const context = { ...fieldContext(profile, language), dateFormat, directory: this.surroundings.directory(related) };
    const holderKey = memo((entity: Entity) => holderOf(profile, entity.key)?.entity.key ?? '');
    const models: StoredProfile['models'] = profile.entities.filter(isActive).map((entity, index) => ({
      key: entity.key,
      label: entity.label,
      // An entity that only a draft has gets a number that no record has.
      num: this.entityNumber(key, entity.key) ?? -1 - index,
      isPreview: version === 'preview',
      profile,
      entity,
      fields: new Map(formFields(entity).map((field) => [field.key, field])),
      codeKeys: activeFields(entity).flatMap((field) => (field.type === 'code' ? [field.key] : [])),
      context,
      related,
      siblingNumbered: (num) => models.find((model) => model.num === num),
      holder: () => related(holderKey(entity)),
    }));
    return { key, label: profile.label, source, profile, context, version, models };
  }

  /** Also for a retired entity. */
  entityNumber(profile: string, key: string): number | undefined {
    return this.database
      .select()
      .from(entities)
      .where(and(eq(entities.profile, profile), eq(entities.key, key)))
      .get()?.num;
  }

  private notFound(message: string, known: Named[]): never {
    const names = known.map((each) => labelIn(each.label, this.language())).join(', ');
    throw new FieldstoneError('not_found', names ? `${message}. Choose from: ${names}.` : `${message}.`);
  }
}
