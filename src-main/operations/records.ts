import type { recordOperations } from '../../src-shared/operations/records';
import { historyOf, valuesAtVersion } from '../records/history';
import type { Handlers } from './handlers';

export const recordHandlers: Handlers<typeof recordOperations> = {
  'records.counts': ({ profile }, { workspace: { profiles, list } }) =>
    profiles.get(profile).models.map((model) => ({
      entity: model.key,
      records: list.count(model, {}),
      inBin: list.count(model, { bin: true }),
    })),

  'records.list'({ profile, entity, offset, limit, ...query }, { workspace: { profiles, list } }) {
    const model = profiles.model(profile, entity);
    return { rows: list.page(model, query, offset, limit), offset, total: list.count(model, query) };
  },

  'records.ids': ({ profile, entity, ...query }, { workspace }) =>
    workspace.list.ids(workspace.profiles.model(profile, entity), query),

  'records.delete'({ profile, entity, ids }, { app, workspace, origin }) {
    const count = workspace.bin.delete(workspace.profiles.model(profile, entity), ids, origin);
    app.changed('records');
    return { count };
  },

  'records.restore'({ profile, entity, ids }, { app, workspace, origin }) {
    const count = workspace.bin.restore(workspace.profiles.model(profile, entity), ids, origin);
    app.changed('records');
    return { count };
  },

  'records.history'({ profile, entity, id }, { workspace: { profiles, records, changes } }) {
    return historyOf(changes, records.get(profiles.model(profile, entity), id).id);
  },

  async 'records.restoreVersion'({ profile, entity, id, version }, { app, workspace, origin }) {
    const model = workspace.profiles.model(profile, entity);
    const record = await workspace.runner.restore(model, id, valuesAtVersion(workspace.changes, id, version), origin);
    app.changed('records');
    return record;
  },
};
