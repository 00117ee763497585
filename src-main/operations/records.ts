import { typeOf } from '../../src-shared/fields/catalogue';
import type { recordOperations } from '../../src-shared/operations/records';
import { fieldOf } from '../profiles/entity-model';
import { dependantsOf, groupDependants } from '../records/dependants';
import { detailOf, nameOf } from '../records/directory';
import { linkFilter } from '../records/link-filter';
import { listRow } from '../records/list-rows';
import type { Handlers } from './handlers';

const CHOICES = 30;

export const recordHandlers: Handlers<typeof recordOperations> = {
  'records.counts': ({ profile }, { workspace: { profiles, list } }) =>
    profiles
      .get(profile)
      .models.map((model) => ({
        entity: model.key,
        records: list.count(model, {}),
        inBin: list.count(model, { bin: true }),
      })),

  'records.list'({ profile, entity, offset, limit, columns, ...query }, { workspace: { profiles, list, records } }) {
    const model = profiles.model(profile, entity);
    const rows = list.page(model, query, offset, limit).map((record) => listRow(records, model, record, columns));
    return { rows, offset, columns, total: list.count(model, query) };
  },

  'records.choices'({ profile, entity, field: key, search, narrowedBy }, { workspace: { profiles, list } }) {
    const model = profiles.model(profile, entity);
    const field = fieldOf(model, key);
    const target = field.type === 'link' && model.related(field.entity);
    if (!target) return { choices: [], more: false };
    const filter = linkFilter(field, target, narrowedBy);
    const found = list.page(target, { search, filters: filter ? [filter] : [] }, 0, CHOICES + 1);
    const choices = found.slice(0, CHOICES).map(({ id, values }) => {
      const name = nameOf(target, field, values);
      return { id, name, detail: detailOf(target, values, name) };
    });
    return { choices, more: found.length > CHOICES };
  },

  'records.names'({ profile, entity, field: key, ids }, { workspace }) {
    const model = workspace.profiles.model(profile, entity);
    const field = fieldOf(model, key);
    return typeOf(field).names?.(ids, field, model.context) ?? {};
  },

  'records.linkedFrom': ({ profile, entity, ids }, { workspace: { profiles, records } }) =>
    groupDependants(records, dependantsOf(records, profiles.model(profile, entity), ids)),

  'views.list': ({ profile, entity }, { workspace }) => workspace.views.of(workspace.profiles.model(profile, entity)),

  'views.save'({ profile, entity, name, definition }, { app, workspace }) {
    const id = workspace.views.save(workspace.profiles.model(profile, entity), name, definition);
    app.changed('views');
    return { id };
  },

  'views.delete'({ profile, entity, id }, { app, workspace }) {
    workspace.views.delete(workspace.profiles.model(profile, entity), id);
    app.changed('views');
  },

  'records.ids': ({ profile, entity, ...query }, { workspace }) =>
    workspace.list.ids(workspace.profiles.model(profile, entity), query),

  async 'records.delete'({ profile, entity, ids }, { app, workspace, origin }) {
    const count = await workspace.bin.delete(workspace.profiles.model(profile, entity), ids, origin);
    app.changed('records');
    return { count };
  },

  async 'records.restore'({ profile, entity, ids }, { app, workspace, origin }) {
    const count = await workspace.bin.restore(workspace.profiles.model(profile, entity), ids, origin);
    app.changed('records');
    return { count };
  },

  'records.history'({ profile, entity, id }, { workspace }) {
    const model = workspace.profiles.model(profile, entity);
    return workspace.history().of(model, workspace.records.get(model, id).id);
  },

  async 'records.restoreVersion'({ profile, entity, id, version }, { app, workspace, origin }) {
    const model = workspace.profiles.model(profile, entity);
    await workspace.runner.restore(model, id, workspace.history().valuesAtVersion(model, id, version), origin);
    app.changed('records');
  },
};
