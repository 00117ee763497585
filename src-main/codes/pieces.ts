import { idsIn } from '../../src-shared/fields/pointer';
import { fileTextOf, textOf } from '../../src-shared/fields/values';
import { type Json, valueAt, type Values } from '../../src-shared/json';
import { PATH_SEPARATOR } from '../../src-shared/profile/admin-units';
import type { EntityModel } from '../profiles/entity-model';

/** What a field gives to a code: an option's code, a unit's path, a linked record's own code, or its text. */
export function piecesOf(
  model: EntityModel,
  key: string,
  value: Json,
  load: (model: EntityModel, id: string) => Values | undefined,
): string[] {
  const field = model.fields.get(key);
  if (!field || value === null) return [];
  if (field.type === 'admin_unit') return String(value).split(PATH_SEPARATOR);
  if (field.type === 'multi_choice') return idsIn(value);
  if (field.type === 'user' || field.type === 'secret') return [textOf(value, field, model.context)];
  const target = field.type === 'link' ? model.related(field.entity) : undefined;
  if (!target) return [fileTextOf(value, field)];
  const code = [...target.fields.values()].find((each) => each.type === 'code') ?? target.fields.get('code');
  if (!code) return [textOf(value, field, model.context)];
  return idsIn(value).flatMap((id) => idsIn(valueAt(load(target, id) ?? {}, code.key)));
}
