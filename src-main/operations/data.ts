import { FieldstoneError } from '../../src-shared/errors';
import { attachmentsIn } from '../../src-shared/fields/attachments';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import { valueAt } from '../../src-shared/json';
import type { dataOperations } from '../../src-shared/operations/data';
import { quoted } from '../../src-shared/text/wording';
import { readCondition, readSort } from '../data/conditions';
import { fileFieldOf, heldFiles, storeUpload } from '../data/held-files';
import { liveRecord, publishedProfile, readIdentity, requireVersion, soleHolder } from '../data/locate';
import { present } from '../data/present';
import { withIssues } from '../documents/issues';
import { entityLabel, type EntityModel } from '../profiles/entity-model';
import { untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';
import type { Handlers } from './handlers';

interface Where {
  profile: string;
  entity: string;
}

const modelOf = ({ profiles }: Workspace, { profile, entity }: Where): EntityModel =>
  profiles.model(publishedProfile(profiles, profile).key, entity);

/** Extensions can declare fields, so the model is taken once they have loaded. */
async function modelToWrite(workspace: Workspace, where: Where): Promise<EntityModel> {
  await workspace.extensions.ready();
  await untilWritable(workspace.database);
  return modelOf(workspace, where);
}

export const dataHandlers: Handlers<typeof dataOperations> = {
  async 'data.list'({ search, sort, conditions: given, offset, limit, display, ...where }, { workspace }) {
    const { lists, database } = workspace;
    const model = modelOf(workspace, where);
    const conditions = given.map(([name, text]) => readCondition(model, name, text));
    const { rows, total } = await lists.page(model, { search, sort: readSort(model, sort), conditions }, offset, limit);
    return { items: rows.map((record) => present(database, model, record, display)), total, offset, limit };
  },

  'data.get'({ id, display, ...where }, { workspace }) {
    const model = modelOf(workspace, where);
    return present(workspace.database, model, liveRecord(workspace.records, model, id), display);
  },

  'data.find'({ field, value, display, ...where }, { workspace }) {
    const model = modelOf(workspace, where);
    const record = soleHolder(workspace.records, model, field, readIdentity(model, field, value).value);
    if (!record) throw new FieldstoneError('not_found', `No ${entityLabel(model)} record has ${quoted(value)} there.`);
    return present(workspace.database, model, record, display);
  },

  async 'data.create'({ values, display, ...where }, { app, workspace, origin }) {
    const model = await modelToWrite(workspace, where);
    const record = await workspace.runner.submit(model, values, origin);
    app.changed('records');
    return present(workspace.database, model, record, display);
  },

  async 'data.update'({ id, values, display, ifVersion, ...where }, { app, workspace, origin }) {
    const model = await modelToWrite(workspace, where);
    const record = await workspace.runner.submitDecided(model, origin, () => {
      const stored = liveRecord(workspace.records, model, id);
      requireVersion(stored.version, ifVersion, 'record');
      return { id: stored.id, values };
    });
    app.changed('records');
    return present(workspace.database, model, record, display);
  },

  async 'data.upsert'({ field: key, value: text, values, display, ifVersion, ...where }, { app, workspace, origin }) {
    const model = await modelToWrite(workspace, where);
    const { field, value } = readIdentity(model, key, text);
    const sent = Object.hasOwn(values, key) ? readValue(valueAt(values, key), field, model.context) : value;
    if (sent instanceof Unreadable || JSON.stringify(sent).toLowerCase() !== JSON.stringify(value).toLowerCase()) {
      const message = `The values give this field another value than ${quoted(text)}, which names the record.`;
      throw new FieldstoneError('broken_rule', message, [{ field: key, message }]);
    }
    let created = false;
    const record = await workspace.runner.submitDecided(model, origin, () => {
      const holder = soleHolder(workspace.records, model, key, value);
      requireVersion(holder?.version, ifVersion, 'record');
      created = !holder;
      return holder ? { id: holder.id, values } : { values: { [key]: value, ...values } };
    });
    app.changed('records');
    return { record: present(workspace.database, model, record, display), created };
  },

  async 'data.delete'({ id, ifVersion, ...where }, { app, workspace, origin }) {
    const model = await modelToWrite(workspace, where);
    await workspace.bin.delete(model, [id.toLowerCase()], origin, () =>
      requireVersion(liveRecord(workspace.records, model, id).version, ifVersion, 'record'),
    );
    app.changed('records');
  },

  'data.history'({ id, ...where }, { workspace }) {
    const model = modelOf(workspace, where);
    const record = liveRecord(workspace.records, model, id);
    return withIssues(workspace, record.id, workspace.history().of(model, record.id));
  },

  'data.upload': ({ name, base64 }, { workspace }) => storeUpload(workspace.files, name, base64),

  async 'data.attach'({ id, name, base64, field, type, ifVersion, ...where }, { app, workspace, origin }) {
    const { records, files, runner, database } = workspace;
    // What can be refused without the file is refused before it takes up room.
    requireVersion(liveRecord(records, modelOf(workspace, where), id).version, ifVersion, 'record');
    const key = fileFieldOf(modelOf(workspace, where), field);
    const file = await storeUpload(files, name, base64);
    const model = await modelToWrite(workspace, where);
    const record = await runner.submitDecided(model, origin, () => {
      const stored = liveRecord(records, model, id);
      requireVersion(stored.version, ifVersion, 'record');
      const added = { ...file, ...(type !== undefined && { type }) };
      return { id: stored.id, values: { [key]: [...attachmentsIn(valueAt(stored.values, key)), added] } };
    });
    app.changed('records');
    return { record: present(database, model, record), file };
  },

  'data.attachments'({ id, ...where }, { workspace, workspace: { records } }) {
    const model = modelOf(workspace, where);
    return heldFiles(records, model, liveRecord(records, model, id));
  },

  'data.attachment'({ id, hash, ...where }, { workspace, workspace: { records } }) {
    const model = modelOf(workspace, where);
    const files = heldFiles(records, model, liveRecord(records, model, id));
    const file = files.find((each) => each.hash === hash || each.thumbnail === hash);
    if (!file) throw new FieldstoneError('not_found', 'This record holds no such file.');
    return file;
  },
};
