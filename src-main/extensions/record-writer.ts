import { FieldstoneError, messageOf } from '../../src-shared/errors';
import type { Values } from '../../src-shared/json';
import { BY_CREATION } from '../../src-shared/operations/records';
import type { FormRunner } from '../forms/form-runner';
import type { SavedRecord } from '../forms/guest';
import type { Origin } from '../store/change-log';
import { RecordLookups, type Registry } from './record-lookups';

/** A sandbox and the log take only text, so a refusal's details go into it. */
export function fullMessageOf(error: unknown): string {
  const details = error instanceof FieldstoneError ? error.details.slice(0, 5) : [];
  const place = (field: string | null): string => (field?.includes('›') ? `${field}: ` : '');
  return [messageOf(error), ...details.map(({ field, message }) => place(field) + message)].join(' ');
}

/** The `records` of a migration, an import script or a listener. The caller holds the transaction. */
export class RecordWriter extends RecordLookups {
  constructor(
    registry: Registry,
    profile: string,
    private readonly runner: FormRunner,
    private readonly origin: Origin,
  ) {
    super(registry, profile);
  }

  ids(entity: string): string[] {
    return this.registry.list.ids(this.model(entity), { sort: { field: BY_CREATION, descending: false } });
  }

  save(entity: string, id: string | undefined, values: Values): SavedRecord | null {
    if (id !== undefined && !this.get(entity, id))
      throw new FieldstoneError('not_found', `There is no ${entity} record with the id ${id}.`);
    try {
      return this.get(entity, this.runner.submitNow(this.model(entity), values, this.origin, id).id);
    } catch (error) {
      throw new Error(fullMessageOf(error), { cause: error });
    }
  }
}
