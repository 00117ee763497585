import { isDeepStrictEqual } from 'node:util';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored } from '../../src-shared/json';
import type { designOperations } from '../../src-shared/operations/design';
import { examineProfile } from '../../src-shared/profile/parse';
import { countHolders } from '../design/holders';
import { outsideDependants } from '../design/outside-dependants';
import { purge } from '../design/purge';
import { reviewProfile } from '../design/review';
import { describeRevision } from '../profiles/describe-revision';
import { reviseProfile } from '../profiles/revise';
import { untilWritable } from '../store/database';
import type { Handlers } from './handlers';

export const designHandlers: Handlers<typeof designOperations> = {
  'design.open'({ profile }, { workspace }) {
    const stored = workspace.profiles.get(profile);
    const draft = workspace.designs.draftOf(stored);
    // Someone who may only look keeps no draft, and still has a preview.
    workspace.profiles.preview(examineProfile(draft).profile ?? stored.source);
    return { published: stored.source, version: stored.version, draft };
  },

  'design.keep'({ profile, baseVersion, draft }, { workspace: { profiles, designs } }) {
    const { key, source } = profiles.get(profile);
    const examined = examineProfile(draft).profile;
    if (isDeepStrictEqual(asStored(examined ?? null), source)) designs.discard(key);
    else designs.keep(key, baseVersion, draft);
    if (examined) profiles.preview({ ...examined, key });
    return { valid: examined !== undefined };
  },

  async 'design.review'({ profile }, { workspace, watch }) {
    await workspace.extensions.ready();
    const stored = workspace.profiles.get(profile);
    return reviewProfile(workspace, stored, workspace.designs.nextOf(stored), watch);
  },

  async 'design.publish'(
    { profile, version },
    { workspace: { database, publisher, profiles, designs }, origin, watch },
  ) {
    await untilWritable(database, () => watch('Waiting for another program to finish writing', 0, null));
    watch('Saving', 0, null);
    publisher.atomically(() => {
      const stored = profiles.get(profile);
      if (stored.version !== version)
        throw new FieldstoneError(
          'conflict',
          'The profile has changed since this review. Close it, and publish again.',
        );
      publisher.publish(designs.nextOf(stored), origin);
      designs.discard(stored.key);
      // The last moment at which Cancel can undo it.
      watch('Saving', 1, 1);
    });
  },

  async 'design.dependants'({ profile, target }, { workspace }) {
    const stored = workspace.profiles.get(profile);
    return {
      dependants: await outsideDependants(workspace, stored, target),
      holders: countHolders(workspace, stored, target),
    };
  },

  async 'design.purge'({ profile, target }, { app, workspace, origin }) {
    const stored = workspace.profiles.get(profile);
    if (workspace.designs.draftOf(stored)) throw new FieldstoneError('refused', 'Publish or discard the draft first.');
    const count = await purge(workspace, stored, target, origin);
    app.changed('profiles', 'records', 'drafts', 'views');
    return { count };
  },

  'design.versions': ({ profile }, { workspace: { profiles, changes } }) =>
    changes
      .ofProfile(profiles.get(profile).key)
      .map(({ author, source, at }, index) => ({ number: index + 1, author, source, at })),

  'design.compare'({ profile, from, to }, { workspace: { profiles, designs, settings } }) {
    const { key } = profiles.get(profile);
    return describeRevision(designs.version(key, from), designs.version(key, to), settings.current.language).map(
      ({ text }) => text,
    );
  },

  'design.earlier'({ profile, number }, { workspace: { profiles, designs } }) {
    const { key, source } = profiles.get(profile);
    // The units have an editor of their own, and are not part of a design.
    return reviseProfile(source, { ...designs.version(key, number), adminUnits: source.adminUnits });
  },
};
