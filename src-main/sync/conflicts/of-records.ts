import { type Field, typeOf } from '../../../src-shared/fields/catalogue';
import { Unreadable } from '../../../src-shared/fields/field-type';
import { rawText, readStored, textOf } from '../../../src-shared/fields/values';
import { applyDiff, type Json } from '../../../src-shared/json';
import type { HistoryEntry } from '../../../src-shared/operations/records';
import { captionIn } from '../../../src-shared/profile/label';
import { Lineage } from '../../merge/lineage';
import { competing, DELETED, registersOf, type Standing } from '../../merge/registers';
import { entityLabel, type EntityModel } from '../../profiles/entity-model';
import { covers, parseVersion, versionOf } from '../../store/change';
import type { Workspace } from '../../workspace/workspace';
import { queueRecord } from '../intake/suspects';
import type { Contest, Side } from './contest';

/** The changes that the record's deleter knew nothing of, oldest first. */
function editsBeside(workspace: Workspace, model: EntityModel, id: string, standing: Standing[]): HistoryEntry[] {
  const deletions = standing.flatMap(({ value, change }) => (value ? versionOf(change) : []));
  const known = new Lineage(workspace.changes.ofRecord(id)).pastOf(deletions);
  return workspace
    .history()
    .of(model, id)
    .filter(({ version, action }) => action !== 'delete' && !covers(known, parseVersion(version)))
    .toReversed();
}

function namesIn(value: Json, field: Field | undefined, { context }: EntityModel): Side['names'] {
  const read = field ? readStored(value, field, context) : null;
  return field && read !== null && !(read instanceof Unreadable)
    ? typeOf(field).names?.(read, field, context)
    : undefined;
}

/** Nothing for a retired entity, whose records nobody sees. */
export function recordContest(workspace: Workspace, id: string, key: string): Contest | undefined {
  const { records, profiles, changes, roles } = workspace;
  const entity = records.stored(id)?.entity;
  const model = profiles.allModels().find(({ num }) => num === entity);
  const holder = model?.holder();
  const record = model && records.get(model, id);
  const parent = holder && records.find(holder, record?.parent ?? '');
  if (!model || !record || (holder && record.parent !== null && !parent)) return undefined;
  const root = records.rootOf(model, id);
  const standing = competing(key, registersOf(changes.ofRecord(id)).get(key) ?? []);
  const own = `${entityLabel(model)}: ${record.title}`;
  const common = {
    title: root.record.id === id ? own : `${entityLabel(root.model)}: ${root.record.title} › ${own}`,
    profile: model.profile.key,
    root: { model: root.model, id: root.record.id },
    rowEntity: root.record.id === id ? undefined : model.entity.key,
  };
  if (key === DELETED)
    return {
      ...common,
      kind: 'deletion',
      field: null,
      label: 'Edited on one device, and deleted on another',
      sides: standing.map(({ value, change }) => ({
        change,
        value: value ? 'deleted' : 'kept',
        text: value ? 'Deleted' : 'Edited',
        edits: value ? undefined : () => editsBeside(workspace, model, id, standing),
      })),
      decide({ value }, origin) {
        if (value === 'kept') records.rewrite(model, record, record.values, origin, [DELETED]);
        else if (holder && parent) {
          records.setDeleted(model, id, true, origin);
          records.rewrite(holder, parent, parent.values, origin);
        } else {
          roles.require(origin, 'delete', model);
          workspace.bin.deleteNow(model, [id], origin);
        }
        queueRecord(workspace, id);
      },
    };
  const field = model.fields.get(key) ?? model.entity.fields.find((each) => each.key === key);
  return {
    ...common,
    kind: 'field',
    field: key,
    label: captionIn(field?.label ?? key, model.context.language),
    sides: standing.map(({ value, change }) => ({
      change,
      value: field && typeOf(field).secret ? null : value,
      text: field ? textOf(value, field, model.context) : rawText(value),
      names: namesIn(value, field, model),
    })),
    decide({ change }, origin) {
      const value = standing.find((each) => each.change === change)?.value ?? null;
      records.rewrite(model, record, applyDiff(record.values, { [key]: value }), origin, [key]);
      queueRecord(workspace, id);
    },
  };
}
