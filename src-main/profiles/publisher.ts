import { isDeepStrictEqual } from 'node:util';
import type { Field } from '../../src-shared/fields/catalogue';
import { sameJson } from '../../src-shared/json';
import { labelIn } from '../../src-shared/profile/label';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import type { RecordStore } from '../records/record-store';
import type { Origin } from '../store/change-log';
import { type Database, inTransaction } from '../store/database';
import { convertValues, retypedFields } from './conversion';
import type { EntityModel } from './entity-model';
import type { ProfileStore, StoredProfile } from './profile-store';

interface Parts {
  database: Database;
  profiles: ProfileStore;
  records: RecordStore;
}

/** Makes a profile's next version current, and brings its stored records along. */
export class Publisher {
  constructor(private readonly parts: Parts) {}

  /** A transaction in which profiles may be published. If it fails, nothing of them is remembered either. */
  atomically<T>(work: () => T): T {
    try {
      return inTransaction(this.parts.database, work);
    } catch (error) {
      this.parts.profiles.forget();
      throw error;
    }
  }

  /** `source` must hold all that the stored version does: see `reviseProfile`. */
  publish(source: Profile, origin: Origin, decided: string[] = []): void {
    const { profiles, records } = this.parts;
    const checked = parseProfile(source, `The new version of ${labelIn(source.label, 'en')}`);
    this.atomically(() => {
      const before = profiles.all().find(({ key }) => key === source.key);
      profiles.publish(checked, origin, decided);
      const { models, profile } = profiles.get(source.key);
      for (const model of models) this.convert(before, model, origin);
      if (needsReindex(before?.profile, profile)) for (const model of models) records.reindex(model);
    });
  }

  private convert(before: StoredProfile | undefined, model: EntityModel, origin: Origin): void {
    const { records } = this.parts;
    const retyped = retypedFields(before, model);
    if (retyped.length === 0) return;
    const flagOf = ({ label }: Field): string =>
      `The type of ${labelIn(label, model.context.language)} changed, and the value here did not convert exactly.`;
    // Rows are flagged on the record that holds them.
    const roots = new Map<string, { unchecked: string | null; flags: Set<string> }>();
    for (const id of records.idsOf(model.num)) {
      const record = records.get(model, id);
      const { values, flagged } = convertValues(record.values, retyped, model.context);
      const root = records.rootOf(model, id).record;
      if (!sameJson(values, record.values)) records.rewrite(model, record, values, origin);
      if (flagged.length === 0 && root.unchecked === null) continue;
      const flags = new Set([...(roots.get(root.id)?.flags ?? []), ...flagged.map(flagOf)]);
      roots.set(root.id, { unchecked: root.unchecked, flags });
    }
    for (const [id, { unchecked, flags }] of roots) {
      const others = retyped.reduce((text, { was }) => text.replace(flagOf(was), '').trim(), unchecked ?? '');
      records.setUnchecked(id, [others, ...flags].join(' ').trim() || null);
    }
  }
}

/** A record is indexed by its options' labels and by the records around it, so a change anywhere can reach it. */
export const needsReindex = (before: Profile | undefined, after: Profile): boolean =>
  !isDeepStrictEqual(indexed(before), indexed(after));

/** What the indexes depend on. A change of a hint or a rule leaves them as they are. */
function indexed(profile: Profile | undefined): unknown {
  const settings = [
    'key',
    'type',
    'active',
    'searchable',
    'mode',
    'lookup',
    'entity',
    'display',
    'multiple',
    'parts',
    'currency',
    'scale',
  ];
  const entities = profile?.entities.map(({ key, title, active, fields }) => [
    key,
    title,
    active,
    fields.map((field) => settings.map((setting): unknown => Reflect.get(field, setting))),
  ]);
  return [entities, profile?.lookups, profile?.adminUnits];
}
