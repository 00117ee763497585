import { FieldstoneError } from '../../src-shared/errors';
import type { profileOperations } from '../../src-shared/operations/profiles';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed } from '../../src-shared/profile/names';
import { parseProfile } from '../../src-shared/profile/parse';
import { isSameFileName } from '../../src-shared/text/file-name';
import { quoted } from '../../src-shared/text/wording';
import { detailsOf, exportBundle, sharedModules } from '../bundles/export-bundle';
import { importFile } from '../bundles/import-file';
import { auditProfileExport } from '../exports/audit-export';
import { entityLabel } from '../profiles/entity-model';
import { profileText } from '../profiles/profile-file';
import type { Handlers } from './handlers';

export const profileHandlers: Handlers<typeof profileOperations> = {
  'profiles.list': (_input, { workspace }) =>
    workspace.profiles.all().map(({ key, label, version, profile }) => ({
      key,
      label,
      version,
      languages: profile.languages ?? [],
      languageNames: profile.languageNames,
    })),

  'profiles.get'(input, { workspace }) {
    const { profile, version } = workspace.profiles.get(input.profile);
    return { profile, version };
  },

  'profiles.create'({ definition }, { app, workspace, origin }) {
    const profile = parseProfile(definition, 'This');
    const name = labelIn(profile.label, workspace.settings.current.language);
    const all = workspace.profiles.all();
    if (findNamed(all, profile.key) ?? findNamed(all, name)) {
      throw new FieldstoneError('duplicate', `There is already a profile named ${quoted(name)}.`);
    }
    workspace.publisher.publish(profile, origin);
    app.changed('profiles');
    return { key: profile.key };
  },

  async 'profiles.import'({ fileName, base64, beside = [], ...options }, { app, workspace, origin }) {
    if (options.trust) workspace.roles.requireGeneral(origin, 'extensions');
    const reports = await importFile(workspace, Buffer.from(base64, 'base64'), fileName, {
      ...options,
      beside(name) {
        const file = beside.find((each) => isSameFileName(each.fileName, name));
        return file && Buffer.from(file.base64, 'base64');
      },
      origin: { ...origin, source: 'import' },
    });
    if (!options.dryRun) app.changed('profiles', 'records', 'views', 'settings');
    return reports;
  },

  async 'profiles.bundle'({ profile }, { workspace, origin }) {
    const { extensions, profiles, views, list } = workspace;
    await extensions.ready();
    const stored = profiles.get(profile);
    return {
      details: detailsOf(workspace, stored, origin.author),
      extensions: sharedModules(workspace, stored.key).map(({ file }) => file),
      views: stored.models.flatMap((model) => views.of(model)).length,
      entities: stored.models
        .filter((model) => !model.holder())
        .map((model) => ({ key: model.key, label: entityLabel(model), records: list.count(model, {}) })),
    };
  },

  async 'profiles.export'({ profile, details }, { workspace, origin }) {
    await workspace.extensions.ready();
    const stored = workspace.profiles.get(profile);
    for (const { entity } of details?.records ?? [])
      workspace.roles.require(origin, 'view', workspace.profiles.model(profile, entity));
    const bytes = details ? await exportBundle(workspace, stored, details) : profileText(stored.source);
    await auditProfileExport(workspace, origin.author, stored.key, Boolean(details));
    return { base64: Buffer.from(bytes).toString('base64') };
  },
};
