import { FieldstoneError } from '../../src-shared/errors';
import { typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue, textOf } from '../../src-shared/fields/values';
import type { Json, Values } from '../../src-shared/json';
import { quoted } from '../../src-shared/text/wording';
import type { SavedRecord } from '../forms/guest';
import { type EntityModel, fieldOf } from '../profiles/entity-model';
import type { ProfileStore } from '../profiles/profile-store';
import type { RecordList, RecordQuery } from '../records/record-list';
import type { RecordStore } from '../records/record-store';

export interface Registry {
  profiles: ProfileStore;
  records: RecordStore;
  list: RecordList;
}

/** An extension's `this.records`: read-only, and within one profile. */
export class RecordLookups {
  /** By the number of the entity looked in. */
  readonly counts = new Map<number, number>();

  constructor(
    protected readonly registry: Registry,
    private readonly profile: string,
  ) {}

  get(entity: string, id: string | null): SavedRecord | null {
    const model = this.model(entity);
    const record = id === null ? undefined : this.registry.records.find(model, id);
    return record && !record.deleted ? withoutSecrets(model, record) : null;
  }

  find(entity: string, where: Values, limit: number): SavedRecord[] {
    const model = this.model(entity);
    return this.registry.list
      .page(model, queryOf(model, where), 0, limit)
      .map((record) => withoutSecrets(model, record));
  }

  count(entity: string, where: Values): number {
    const model = this.model(entity);
    return this.registry.list.count(model, queryOf(model, where));
  }

  /** A value as the user reads it in that field. */
  text(entity: string, key: string, value: Json): string {
    const model = this.model(entity);
    return textOf(value, fieldOf(model, key), model.context);
  }

  protected model(entity: string): EntityModel {
    const model = this.registry.profiles.model(this.profile, entity);
    this.counts.set(model.num, (this.counts.get(model.num) ?? 0) + 1);
    return model;
  }
}

function withoutSecrets({ entity }: EntityModel, { id, values }: SavedRecord): SavedRecord {
  const secrets = entity.fields.flatMap((field) => (typeOf(field).secret ? [field.key] : []));
  return { id, values: Object.fromEntries(Object.entries(values).filter(([key]) => !secrets.includes(key))) };
}

function queryOf(model: EntityModel, where: Values): RecordQuery {
  return {
    equal: Object.entries(where).map(([key, input]) => {
      const value = readValue(input, fieldOf(model, key), model.context);
      if (value instanceof Unreadable) throw new FieldstoneError('bad_input', `${quoted(key)}: ${value.message}`);
      return [key, value];
    }),
  };
}
