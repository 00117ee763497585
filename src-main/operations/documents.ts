import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { FieldstoneError } from '../../src-shared/errors';
import type { documentOperations, MadeDocument } from '../../src-shared/operations/documents';
import { counted, quoted } from '../../src-shared/text/wording';
import { noteIssue, receiptSchema } from '../documents/issues';
import type { Order } from '../documents/make-document';
import { draftOf, keepDraft } from '../documents/template-drafts';
import { parseTemplate, readTemplateFor } from '../documents/template-file';
import { TemplateStore } from '../documents/template-store';
import { chooseTemplate, listTemplates, saveTemplate } from '../documents/templates';
import { inTransaction, untilWritable } from '../store/database';
import type { Handlers, JobContext } from './handlers';

const receiptPath = (path: string): string => `${path}.receipt`;

/** Only a file that has a receipt beside it can be issued. */
async function makeForWindow(
  { workspace, origin, watch }: JobContext,
  order: Omit<Order, 'user'>,
  name: string,
  canIssue: boolean,
): Promise<MadeDocument> {
  const { makeDocument } = await import('../documents/make-document');
  const { file, path } = workspace.transfers.create(`${name}.pdf`);
  try {
    const { report, receipt } = await makeDocument(workspace, { ...order, user: origin.author, watch }, path);
    if (canIssue) writeFileSync(receiptPath(path), JSON.stringify(receipt));
    return { ...report, file };
  } catch (error) {
    workspace.transfers.discard(file.id);
    throw error;
  }
}

export const documentHandlers: Handlers<typeof documentOperations> = {
  'documents.templates': ({ profile }, { workspace }) => listTemplates(workspace, workspace.profiles.get(profile)),

  'documents.template'({ profile: name, key }, { workspace }) {
    const [store, profile] = [new TemplateStore(workspace), workspace.profiles.get(name).key];
    return {
      template: store.get(profile, key),
      version: store.versionOf(profile, key),
      draft: draftOf(workspace.database, profile, key),
    };
  },

  'documents.readTemplate'({ profile, fileName, base64 }, { workspace }) {
    const [store, stored] = [new TemplateStore(workspace), workspace.profiles.get(profile)];
    const template = readTemplateFor(stored, Buffer.from(base64, 'base64'), fileName);
    return {
      template,
      replaces: store.find(stored.key, template.key) ? store.versionOf(stored.key, template.key) : null,
    };
  },

  'documents.keepDraft'({ profile, key, draft }, { workspace }) {
    const kept = draft && { ...draft, template: parseTemplate(draft.template, 'This') };
    keepDraft(workspace.database, workspace.profiles.get(profile).key, key, kept);
  },

  'documents.saveTemplate'({ profile, template: data, replaces }, { app, workspace, origin }) {
    const [store, stored] = [new TemplateStore(workspace), workspace.profiles.get(profile)];
    const template = parseTemplate(data, 'This');
    const version = inTransaction(workspace.database, () => {
      if (store.find(stored.key, template.key) && store.versionOf(stored.key, template.key) !== replaces)
        throw new FieldstoneError('conflict', `${quoted(template.label)} was saved elsewhere since you opened it.`);
      keepDraft(workspace.database, stored.key, template.key, null);
      return saveTemplate(workspace, stored, template, origin);
    });
    app.changed('records');
    return { version };
  },

  'documents.deleteTemplate'({ profile, key }, { app, workspace, origin }) {
    const template = new TemplateStore(workspace).delete(workspace.profiles.get(profile).key, key, origin);
    app.changed('records');
    return { template };
  },

  'documents.try'({ profile, template: data, id }, context) {
    const template = parseTemplate(data, 'This');
    const model = context.workspace.profiles.model(profile, template.entity);
    context.workspace.roles.require(context.origin, 'view', model);
    return makeForWindow(context, { model, template, version: null, ids: [id] }, 'Preview', false);
  },

  'documents.make'({ profile, entity, template: name, ids }, context) {
    const { workspace } = context;
    const model = workspace.profiles.model(profile, entity);
    const chosen = chooseTemplate(workspace, model, name);
    const subject = ids.length === 1 ? workspace.records.get(model, ids[0] ?? '').title : counted(ids.length, 'record');
    return makeForWindow(context, { ...chosen, model, ids }, `${chosen.template.label} - ${subject}`, true);
  },

  async 'documents.issue'({ file, way }, { workspace, origin, watch }) {
    const path = receiptPath(workspace.transfers.pathOf(file));
    if (!existsSync(path)) throw new FieldstoneError('refused', `${file.name} is only a trial, and cannot be issued.`);
    const receipt = receiptSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
    await untilWritable(workspace.database, () => watch('Waiting for other work to finish', 0, null));
    noteIssue(workspace, receipt, way, origin);
  },
};
