import type { FieldOf } from '../../src-shared/fields/catalogue';
import type { LinkGroup } from '../../src-shared/operations/records';
import { captionIn } from '../../src-shared/profile/label';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import type { RecordStore } from './record-store';

const SHOWN_PER_GROUP = 20;

/** One link field of one record, and which of the records in question it points at. */
export interface Dependant {
  model: EntityModel;
  id: string;
  field: FieldOf<'link'>;
  targets: string[];
}

/** What links to the records, but for those records themselves and their rows. */
export function dependantsOf(records: RecordStore, model: EntityModel, ids: string[]): Dependant[] {
  const own = new Set(ids);
  const found = new Map<string, Dependant>();
  for (const target of own) {
    for (const { source, entity, field: key } of records.indexes.backlinks(target)) {
      const sourceModel = model.siblingNumbered(entity);
      const field = sourceModel?.fields.get(key);
      if (!sourceModel || field?.type !== 'link' || own.has(records.rootOf(sourceModel, source).record.id)) continue;
      const dependant = found.get(`${source}/${key}`) ?? { model: sourceModel, id: source, field, targets: [] };
      dependant.targets.push(target);
      found.set(`${source}/${key}`, dependant);
    }
  }
  return [...found.values()];
}

/** Dependants by link field, each named by the record in whose form it is edited. */
export function groupDependants(records: RecordStore, dependants: Dependant[]): LinkGroup[] {
  const groups = new Map<object, LinkGroup>();
  for (const { model, id, field } of dependants) {
    const name = { entity: entityLabel(model), field: captionIn(field.label, model.context.language) };
    const group = groups.get(field) ?? { ...name, shownOnTarget: field.showOnTarget !== false, count: 0, records: [] };
    groups.set(field, group);
    group.count += 1;
    if (group.records.length >= SHOWN_PER_GROUP) continue;
    const root = records.rootOf(model, id);
    if (!group.records.some((each) => each.id === root.record.id))
      group.records.push({ entity: root.model.entity.key, id: root.record.id, title: root.record.title });
  }
  return [...groups.values()];
}
