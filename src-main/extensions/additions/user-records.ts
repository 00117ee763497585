import { FieldstoneError } from '../../../src-shared/errors';
import type { Values } from '../../../src-shared/json';
import type { Cell } from '../../../src-shared/operations/additions';
import { quoted } from '../../../src-shared/text/wording';
import type { Roles } from '../../accounts/roles';
import type { FormRunner } from '../../forms/form-runner';
import type { SavedRecord } from '../../forms/guest';
import type { EntityModel } from '../../profiles/entity-model';
import type { Origin } from '../../store/change-log';
import type { Registry } from '../record-lookups';
import { RecordWriter } from '../record-writer';

/** The `records` of a tab, a card, a command or an action, which reach no further than their user does. */
export class UserRecords extends RecordWriter {
  readonly created = new Set<string>();
  readonly changed = new Set<string>();
  private readonly roles: Roles;

  constructor(
    registry: Registry & { runner: FormRunner; roles: Roles },
    profile: string,
    private readonly user: Origin,
    private readonly beforeSave: () => void = () => {},
  ) {
    super(registry, profile, registry.runner, { ...user, source: 'extension' });
    this.roles = registry.roles;
  }

  override save(entity: string, id: string | undefined, values: Values): SavedRecord | null {
    this.beforeSave();
    const { records } = this.registry;
    const before = id === undefined ? undefined : records.find(this.model(entity), id);
    try {
      const saved = super.save(entity, id, values);
      if (saved && !before) this.created.add(saved.id);
      else if (before && !this.created.has(before.id) && records.stored(before.id)?.version !== before.version)
        this.changed.add(before.id);
      return saved;
    } catch (error) {
      const cause = error instanceof Error ? error.cause : undefined;
      if (!(cause instanceof FieldstoneError)) throw error;
      if (cause.details.length === 0) throw cause;
      const reasons = cause.details.slice(0, 5).map(({ message }) => message);
      const record = before ? quoted(before.title) : `A new ${entity} record`;
      throw new FieldstoneError(cause.code, [`${record} does not meet the rules.`, ...reasons].join(' '));
    }
  }

  protected override model(entity: string): EntityModel {
    const model = super.model(entity);
    this.roles.require(this.user, 'view', model);
    return model;
  }

  /** A table's cell that names a record, and leads to it. */
  link(entity: string, id: string): Cell {
    const model = this.model(entity);
    const { records } = this.registry;
    const record = records.find(model, id);
    if (!record) return null;
    const root = records.rootOf(model, id);
    return { text: record.title, entity: root.model.entity.key, id: root.record.id };
  }
}
