import { typeOf } from '../../src-shared/fields/catalogue';
import type { recordOperations } from '../../src-shared/operations/records';
import { withIssues } from '../documents/issues';
import { fieldOf } from '../profiles/entity-model';
import { dependantsOf, groupDependants } from '../records/dependants';
import { linkChoices } from '../records/link-choices';
import { listRow } from '../records/list-rows';
import type { Handlers } from './handlers';
import { viewable } from './viewable';

export const recordHandlers: Handlers<typeof recordOperations> = {
  'records.counts': ({ profile }, { workspace, workspace: { lists }, origin }) =>
    viewable({ workspace, origin }, profile).models.map((model) => ({
      entity: model.key,
      records: lists.count(model),
      inBin: lists.count(model, true),
    })),

  async 'records.list'(
    { profile, entity, offset, limit, columns, ...query },
    { workspace: { profiles, lists, records } },
  ) {
    const model = profiles.model(profile, entity);
    const { rows, total } = await lists.page(model, query, offset, limit);
    return { rows: rows.map((record) => listRow(records, model, record, columns)), offset, columns, total };
  },

  'records.choices'(
    { profile, entity, field: key, search, narrowedBy },
    { workspace: { profiles, lists, roles }, origin },
  ) {
    const model = profiles.model(profile, entity);
    const field = fieldOf(model, key);
    const target = field.type === 'link' && model.related(field.entity);
    if (target) roles.require(origin, 'view', target);
    return linkChoices(lists, model, key, search, narrowedBy);
  },

  'records.names'({ profile, entity, field: key, ids }, { workspace }) {
    const model = workspace.profiles.model(profile, entity);
    const field = fieldOf(model, key);
    return typeOf(field).names?.(ids, field, model.context) ?? {};
  },

  'records.linkedFrom'({ profile, entity, ids }, { workspace: { profiles, records, roles }, origin }) {
    const dependants = dependantsOf(records, profiles.model(profile, entity), ids);
    return groupDependants(
      records,
      dependants.filter(({ model }) => roles.may(origin, 'view', model)),
    );
  },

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
    workspace.lists.ids(workspace.profiles.model(profile, entity), query),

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
    return withIssues(workspace, id, workspace.history().of(model, workspace.records.get(model, id).id));
  },

  async 'records.restoreVersion'({ profile, entity, id, version }, { app, workspace, origin }) {
    const model = workspace.profiles.model(profile, entity);
    await workspace.runner.restore(model, id, workspace.history().valuesAtVersion(model, id, version), origin);
    app.changed('records');
  },
};
