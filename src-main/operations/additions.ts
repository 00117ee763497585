import type { additionOperations } from '../../src-shared/operations/additions';
import { allAdditions, describeAddition, findForm } from '../extensions/additions/catalogue';
import { runAddition, showAddition } from '../extensions/additions/interactions';
import { linkChoices } from '../records/link-choices';
import type { Handlers } from './handlers';

export const additionHandlers: Handlers<typeof additionOperations> = {
  async 'extensions.additions'(_input, { workspace: { extensions, roles }, origin }) {
    await extensions.current();
    return allAdditions(extensions)
      .filter(({ model }) => !model || roles.may(origin, 'view', model))
      .map(describeAddition);
  },

  'additions.show': (input, { workspace, origin }) => showAddition(workspace.extensions, input, origin),

  async 'additions.form'({ address, inputs }, { workspace: { extensions }, origin }) {
    const { declared } = await findForm(extensions, address, ['command', 'action', 'settings'], origin);
    const saved = declared.kind === 'settings' ? extensions.settings.inputs(declared) : {};
    return extensions.forms.describe(declared, { ...saved, ...inputs }, origin.author);
  },

  async 'additions.choices'({ address, field, search, narrowedBy }, { workspace: { extensions, lists }, origin }) {
    const { declared } = await findForm(extensions, address, ['command', 'action', 'settings'], origin);
    return linkChoices(lists, extensions.forms.model(declared), field, search, narrowedBy);
  },

  'additions.run': (input, { workspace, origin, watch }) => runAddition(workspace.extensions, input, origin, watch),

  async 'additions.saveSettings'({ address, inputs }, { app, workspace: { extensions }, origin }) {
    const { declared } = await findForm(extensions, address, ['settings'], origin);
    extensions.settings.save(declared, inputs, origin.author);
    app.changed('records');
  },
};
