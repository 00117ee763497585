import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { rowsIn } from '../../src-shared/fields/children';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import type { EntityModel } from '../profiles/entity-model';
import type { Workspace } from '../workspace/workspace';

/** In place of a link's id: the record that the bundle's reference of this name finds. */
export const BY_REFERENCE = 'reference:';

/** Maps every field that a bundle carries, in form order and through the rows. A null result leaves the field out. */
export function mapValues(
  model: EntityModel,
  values: Values,
  map: (value: Json, field: Field, model: EntityModel) => Json,
): Values {
  const mapped: Values = {};
  for (const [key, field] of model.fields) {
    const value = valueAt(values, key);
    if (value === null || typeOf(field).secret) continue;
    const rowModel = field.type === 'children' && model.related(field.entity);
    const inner = rowModel
      ? rowsIn(value).map((row) => ({ id: row.id, values: mapValues(rowModel, row.values, map) }))
      : value;
    const result = map(inner, field, model);
    if (result !== null) mapped[key] = result;
  }
  return mapped;
}

/** Maps the id, or each of the ids, that a link or a user field holds. A null drops one. */
export function mapIds(value: Json, map: (id: string) => string | null): Json {
  if (!Array.isArray(value)) return map(String(value));
  const ids = value.flatMap((id) => map(String(id)) ?? []);
  return ids.length > 0 ? ids : null;
}

/** A stored record with its rows, in terms that hold in any workspace: users go by name, and secrets stay behind. */
export function portableValues({ records }: Workspace, model: EntityModel, stored: Values): Values {
  return mapValues(model, records.withRows(model, stored), (value, field, { context }) =>
    field.type === 'user'
      ? mapIds(value, (id) => context.directory?.users().find((user) => user.id === id)?.name ?? null)
      : value,
  );
}

/** The ids of a record's rows at any depth, and of the records that it and they link to. */
export function idsAround(model: EntityModel, values: Values): { rows: string[]; links: string[] } {
  const rows: string[] = [];
  const links: string[] = [];
  mapValues(model, values, (value, field) => {
    if (field.type === 'children') rows.push(...rowsIn(value).flatMap(({ id }) => id ?? []));
    if (field.type === 'link') links.push(...[value].flat().map(String));
    return value;
  });
  return { rows, links };
}
