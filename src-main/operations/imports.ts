import { basename, extname } from 'node:path';
import type { importOperations } from '../../src-shared/operations/imports';
import type { Transfer } from '../../src-shared/operations/jobs';
import { ImportBook } from '../imports/import-book';
import { untilWritable } from '../store/database';
import type { Handlers } from './handlers';
import { viewable } from './viewable';

export const importHandlers: Handlers<typeof importOperations> = {
  async 'imports.preview'({ profile, entity, file, options, trial }, { workspace, origin, watch }) {
    const { previewImport } = await import('../imports/preview');
    await workspace.extensions.ready();
    const model = workspace.profiles.model(profile, entity);
    return previewImport(workspace, model, workspace.transfers.pathOf(file), options, {
      origin: { ...origin, source: 'import' },
      watch,
      wantsTrial: trial,
    });
  },

  async 'imports.run'({ profile, entity, file, options }, { workspace, origin, watch, script }) {
    const { importFile } = await import('../imports/run-import');
    await workspace.extensions.ready();
    let kept: Transfer | null = null;
    const rejectsPath = (ending: string): string => {
      const place = workspace.transfers.create(`${basename(file.name, extname(file.name))}.rejects.${ending}`);
      kept = place.file;
      return place.path;
    };
    const running = { ...options, origin: { ...origin, source: 'import' as const }, watch, script, rejectsPath };
    const { report, rejects } = await importFile(
      workspace,
      workspace.profiles.model(profile, entity),
      workspace.transfers.pathOf(file),
      running,
    );
    return { ...report, rejects: rejects === null ? null : kept };
  },

  async 'imports.draftEntity'({ file, options }, { workspace, watch }) {
    const { profileFile } = await import('../imports/draft-entity');
    return (await profileFile(workspace.transfers.pathOf(file), options, watch)).draft;
  },

  async 'imports.createEntity'({ profile, file, options, label, fields }, { workspace, origin, watch }) {
    const { profileFile, withDraftedEntity } = await import('../imports/draft-entity');
    const profiled = await profileFile(workspace.transfers.pathOf(file), options, watch);
    await untilWritable(workspace.database, () => watch('Waiting for another program to finish writing', 0, null));
    const drafted = withDraftedEntity(workspace.profiles.get(profile).source, label, fields, profiled);
    workspace.publisher.publish(drafted.profile, origin);
    return { entity: drafted.entity };
  },

  'imports.list': ({ profile }, context) =>
    new ImportBook(context.workspace.database).of(viewable(context, profile).models),

  'imports.undo': async ({ id }, { workspace, origin, watch }) =>
    (await import('../imports/undo')).undoImport(workspace, id, origin, watch),

  'mappings.list': ({ profile, entity }, { workspace }) =>
    new ImportBook(workspace.database).mappingsOf(workspace.profiles.model(profile, entity)),

  'mappings.save'({ profile, entity, ...saved }, { app, workspace }) {
    new ImportBook(workspace.database).saveMapping(workspace.profiles.model(profile, entity), saved);
    app.changed('views');
  },

  'mappings.delete'({ profile, entity, name }, { app, workspace }) {
    new ImportBook(workspace.database).deleteMapping(workspace.profiles.model(profile, entity), name);
    app.changed('views');
  },
};
