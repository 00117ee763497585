import { FieldstoneError } from '../../src-shared/errors';
import { typeOf } from '../../src-shared/fields/catalogue';
import { rowsIn } from '../../src-shared/fields/children';
import { valueAt, type Values } from '../../src-shared/json';
import { formFields, type Profile } from '../../src-shared/profile/profile';
import { inlineGroups } from '../../src-shared/profile/groups';
import { titleOf } from '../../src-shared/profile/title';
import { quoted } from '../../src-shared/text/wording';
import type { FormRunner } from '../forms/form-runner';
import { entityLabel, type EntityModel, fieldOf } from '../profiles/entity-model';
import type { Origin } from '../store/change-log';
import type { Workspace } from '../workspace/workspace';
import type { BundledRecord } from './bundle';
import { idsAround, mapIds, mapValues } from './portable-values';

interface Incoming {
  model: EntityModel;
  id: string;
  values: Values;
  rows: string[];
  links: string[];
}

/** Each record after those that it links to, as far as circles allow. It keeps its own stack, since chains can be long. */
function inLinkOrder(records: Incoming[]): Incoming[] {
  const owners = new Map(records.flatMap((record) => [record.id, ...record.rows].map((id) => [id, record] as const)));
  const seen = new Set<Incoming>();
  const ordered: Incoming[] = [];
  const stack = records.toReversed().map((record) => ({ record, isDue: false }));
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { record, isDue } = step;
    if (isDue) ordered.push(record);
    if (seen.has(record)) continue;
    seen.add(record);
    stack.push({ record, isDue: true });
    for (const target of record.links.flatMap((id) => owners.get(id) ?? []))
      stack.push({ record: target, isDue: false });
  }
  return ordered;
}

/** Names every field that the bundle knows, so that an empty one is emptied and takes no default. Others are left alone. */
function withBlanks(model: EntityModel, values: Values, bundled: Profile): Values {
  const entity = bundled.entities.find(({ key }) => key === model.entity.key);
  const whole: Values = {};
  for (const field of entity ? formFields(entity) : []) {
    const { permanent, secret, valueless } = typeOf(field);
    if (model.fields.has(field.key) && !permanent && !secret && !valueless) whole[field.key] = null;
  }
  for (const key of Object.keys(values)) {
    const field = fieldOf(model, key);
    const rowModel = field.type === 'children' && model.related(field.entity);
    const value = valueAt(values, key);
    const rows = rowModel
      ? rowsIn(value).map((row) => ({ id: row.id, values: withBlanks(rowModel, row.values, bundled) }))
      : [];
    whole[key] = rows.length > 0 ? rows : value;
  }
  return whole;
}

/** Saves reference records under the rules. Call it in the import's transaction, once the profile is published. */
export function importRecords(
  workspace: Workspace,
  runner: FormRunner,
  profile: string,
  bundled: Profile,
  records: BundledRecord[],
  origin: Origin,
): void {
  const inlined = inlineGroups(bundled);
  const incoming = records.map(({ entity, id, values }): Incoming => {
    const model = workspace.profiles.model(profile, entity);
    return { model, id, values, ...idsAround(model, values) };
  });
  const save = ({ model, id }: Incoming, values: Values, provisional = false): void => {
    try {
      runner.adopt(model, id, withBlanks(model, values, inlined), origin, { provisional });
    } catch (error) {
      if (!(error instanceof FieldstoneError)) throw error;
      const record = `${entityLabel(model)} record ${quoted(titleOf(values, model.entity, model.context))}`;
      const details = error.details.length > 0 ? error.details : [{ field: null, message: error.message }];
      throw new FieldstoneError(error.code, `The bundle's ${record} was refused, so nothing was imported.`, details);
    }
  };
  const isThere = (id: string): boolean => workspace.records.stored(id)?.deleted === false;
  const unfinished: Incoming[] = [];
  for (const record of inLinkOrder(incoming)) {
    const partial = mapValues(record.model, record.values, (value, field) => {
      if (field.type === 'user') for (const name of [value].flat()) workspace.users.ensure(String(name));
      return field.type === 'link' ? mapIds(value, (id) => (isThere(id) ? id : null)) : value;
    });
    if (record.links.every(isThere)) save(record, record.values);
    else {
      // In a circle of links one record has to go first, and gets its links when the others are there.
      save(record, partial, true);
      unfinished.push(record);
    }
  }
  for (const record of unfinished) save(record, record.values);
}
