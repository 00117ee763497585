import { fieldsHolding } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import type { Field } from '../../src-shared/fields/catalogue';
import { idsIn } from '../../src-shared/fields/pointer';
import { valueAt } from '../../src-shared/json';
import type { Erasure } from '../merge/erasure';
import type { StoredProfile } from '../profiles/profile-store';
import type { Workspace } from '../workspace/workspace';

/** What a purge of the target takes out of each entity. Child records go with the field or entity that holds them. */
export function erasuresFor(workspace: Workspace, { key, source, profile }: StoredProfile, target: Target): Erasure[] {
  const { records, changes, profiles } = workspace;
  const idsOf = (entity: string): string[] => records.idsOf(profiles.entityNumber(key, entity) ?? 0);
  const allFields = profile.entities.flatMap(({ fields }) => fields);

  const ofRecords = (entity: string, ids: string[], isAll: boolean): Erasure[] => [
    { entity, keys: [], ...(!isAll && { records: ids }) },
    ...(profile.entities.find((each) => each.key === entity)?.fields ?? []).flatMap((field) =>
      ofRows(field, ids, isAll),
    ),
  ];
  const ofRows = (field: Field, parents: string[], isAll: boolean): Erasure[] => {
    if (field.type !== 'children') return [];
    const listed = parents.flatMap((id) => changes.ofRecord(id).flatMap(({ data }) => idsIn(valueAt(data, field.key))));
    const rows = [...new Set(listed)];
    // Only where no other record of the entity can exist does the purge also reach those that are yet to arrive.
    const isOnly =
      isAll &&
      rows.length === idsOf(field.entity).length &&
      allFields.filter((each) => each.type === 'children' && each.entity === field.entity).length === 1;
    return rows.length > 0 || isOnly ? ofRecords(field.entity, rows, isOnly) : [];
  };

  if (target.kind === 'entity') return ofRecords(target.entity, idsOf(target.entity), true);
  return fieldsHolding(source, target).flatMap(({ entity, field }) => [
    ...ofRows(field, field.type === 'children' ? idsOf(entity.key) : [], true),
    { entity: entity.key, keys: [field.key], ...(target.kind === 'option' && { option: target.code }) },
  ]);
}
