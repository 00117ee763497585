import type { reviewOperations } from '../../src-shared/operations/review';
import { checkProfile } from '../review/check';
import { acceptClashes } from '../review/clashes';
import { compareRecords } from '../review/comparison';
import { distributionOf } from '../review/distribution';
import { distinguish } from '../review/duplicates';
import { entriesOf } from '../review/entries';
import { renewFindings } from '../review/renewal';
import { updateOutdated } from '../review/update';
import { itemsWaiting, reviewedModels, summaryOf } from '../review/waiting';
import type { Handlers } from './handlers';
import { viewable } from './viewable';

export const reviewHandlers: Handlers<typeof reviewOperations> = {
  async 'review.check'({ profile }, { workspace, watch }) {
    // Modules may declare fields, which makes a new version of the profile.
    await workspace.extensions.ready();
    return checkProfile(workspace, workspace.profiles.get(profile), watch);
  },

  async 'review.summary'({ profile }, { workspace, origin }) {
    await renewFindings(workspace);
    return summaryOf(workspace.database, viewable({ workspace, origin }, profile));
  },

  async 'review.list'({ profile, entity, kind, ...page }, { workspace, origin }) {
    await renewFindings(workspace);
    return itemsWaiting(workspace, reviewedModels(viewable({ workspace, origin }, profile), entity), kind, page);
  },

  'review.compare': ({ profile, entity, ids }, { workspace }) =>
    compareRecords(workspace, workspace.profiles.model(profile, entity), ids),

  'review.distinguish'({ profile, entity, ids, different }, { app, workspace, origin }) {
    distinguish(workspace, workspace.profiles.model(profile, entity), ids, different ? origin.author : null);
    app.changed('records');
  },

  async 'review.accept'({ profile, entity, ids, accepted }, { app, workspace, origin }) {
    await workspace.extensions.ready();
    acceptClashes(workspace, workspace.profiles.model(profile, entity), ids, accepted, origin);
    app.changed('records');
  },

  async 'review.update'({ profile, entity }, { workspace, origin, watch }) {
    await workspace.extensions.ready();
    return updateOutdated(workspace, reviewedModels(viewable({ workspace, origin }, profile), entity), origin, watch);
  },

  'review.entries': ({ profile, since }, { workspace, origin }) =>
    entriesOf(workspace, viewable({ workspace, origin }, profile), since),

  'review.chart': ({ profile, entity, field, query }, { workspace }) =>
    distributionOf(workspace, workspace.profiles.model(profile, entity), field, query),
};
