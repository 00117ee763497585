import type { formOperations } from '../../src-shared/operations/forms';
import type { Handlers } from './handlers';
import { viewable } from './viewable';

export const formHandlers: Handlers<typeof formOperations> = {
  async 'forms.open'({ profile, entity, ...wanted }, { app, workspace, client, origin }) {
    const opened = await workspace.editor.open(workspace.profiles.model(profile, entity), wanted, client, origin);
    if (opened.draftFrom) app.changed('drafts');
    return opened;
  },

  'records.read': ({ profile, entity, id }, { workspace, origin }) =>
    workspace.editor.read(workspace.profiles.model(profile, entity), id, origin),

  'files.add': async ({ base64 }, { workspace }) => ({
    hash: await workspace.files.add(Buffer.from(base64, 'base64')),
  }),

  'forms.change': ({ form, edits }, { workspace, origin }) => workspace.editor.change(form, edits, origin),

  async 'forms.save'({ form, resolution }, { app, workspace, origin }) {
    const result = await workspace.editor.save(form, resolution, origin);
    if (result.status === 'saved') app.changed('records', 'drafts');
    return result;
  },

  'forms.close'({ form }, { app, workspace, origin }) {
    workspace.editor.closeOwn(form, origin);
    app.changed('drafts');
  },

  'drafts.list': ({ profile }, context) =>
    context.workspace.editor.waitingDrafts(viewable(context, profile).models, context.origin),

  'drafts.discard'({ form }, { app, workspace, origin }) {
    workspace.editor.discard(form, origin);
    app.changed('drafts');
  },
};
