import { FieldstoneError } from '../../src-shared/errors';
import type { profileOperations } from '../../src-shared/operations/profiles';
import { labelIn } from '../../src-shared/profile/label';
import { findNamed } from '../../src-shared/profile/names';
import { parseProfile } from '../../src-shared/profile/parse';
import { quoted } from '../../src-shared/text/wording';
import { readProfileFile } from '../profiles/profile-file';
import type { Handlers } from './handlers';

export const profileHandlers: Handlers<typeof profileOperations> = {
  'profiles.list': (_input, { workspace }) =>
    workspace.profiles
      .all()
      .map(({ key, label, version, profile }) => ({ key, label, version, languages: profile.languages ?? [] })),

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

  'profiles.import'({ fileName, base64, existing, dryRun }, { app, workspace }) {
    const reports = workspace.importProfiles(readProfileFile(Buffer.from(base64, 'base64'), fileName), {
      existing,
      dryRun,
    });
    if (!dryRun) app.changed('profiles', 'records');
    return reports;
  },
};
