import { isDeepStrictEqual } from 'node:util';
import { REVIEW_WORDING } from '../../src-shared/design/review-wording';
import type { Target } from '../../src-shared/design/target';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored } from '../../src-shared/json';
import type { Revised, Safeguards } from '../../src-shared/operations/definitions';
import type { Profile } from '../../src-shared/profile/profile';
import { publishedProfile, requireVersion } from '../data/locate';
import { erase } from '../design/purge';
import { reviewProfile } from '../design/review';
import { describeRevision } from '../profiles/describe-revision';
import type { StoredProfile } from '../profiles/profile-store';
import type { Origin } from '../store/change-log';
import { untilWritable } from '../store/database';
import type { Workspace } from '../workspace/workspace';

/** One change to a profile, worked out and not yet made. */
export interface Proposal<T> {
  next: Profile;
  result: T;
  /** What the designer would show before it let the change through, besides what the review finds. */
  warnings: string[];
  /** Whose values are erased. */
  erases?: Target[];
  /** Runs inside the transaction. False says that the records have changed, so that it must be worked out again. */
  stillHolds?(): boolean;
}

class Overtaken extends Error {}

async function effectsOnRecords(workspace: Workspace, stored: StoredProfile, next: Profile): Promise<string[]> {
  const { changes, failing, overwritten } = await reviewProfile(workspace, stored, next);
  const counts = {
    flagged: changes.reduce((sum, { conversion }) => sum + (conversion?.flagged.count ?? 0), 0),
    failing: failing.count,
    overwritten: overwritten.count,
  };
  return (['flagged', 'failing', 'overwritten'] as const).flatMap((effect) =>
    counts[effect] > 0 ? REVIEW_WORDING[effect](counts[effect]) : [],
  );
}

/**
 * Reviews a change as the designer does, and publishes it as a version of its own. A review takes time, so a change
 * that another has overtaken is worked out again on the newer version.
 */
export async function revise<T>(
  workspace: Workspace,
  { profile, force, dryRun, ifVersion }: Safeguards & { profile: string },
  origin: Origin,
  propose: (stored: StoredProfile) => Promise<Proposal<T>>,
): Promise<Revised<T>> {
  const { profiles, publisher, database, settings } = workspace;
  for (;;) {
    await workspace.extensions.ready();
    const stored = publishedProfile(profiles, profile);
    requireVersion(stored.version, ifVersion, 'profile');
    const { next, result, erases, stillHolds, warnings: known } = await propose(stored);
    const differs = !isDeepStrictEqual(asStored(next), stored.source);
    // A review would try the values that are about to be erased, and find fault with them.
    const effects = differs && !erases ? await effectsOnRecords(workspace, stored, next) : [];
    const warnings = [...known, ...effects];
    const changes = describeRevision(stored.source, next, settings.current.language).map(({ text }) => text);
    if (dryRun || !differs)
      return { result, revision: { version: stored.version, published: false, changes, warnings } };
    if (warnings.length > 0 && !force) {
      const details = warnings.map((message) => ({ field: null, message }));
      throw new FieldstoneError('conflict', 'Nothing was changed. To go ahead all the same, add force=true.', details);
    }
    await untilWritable(database);
    const precondition = (): void => {
      if (profiles.get(stored.key).version !== stored.version || stillHolds?.() === false) throw new Overtaken();
    };
    try {
      if (erases) await erase(workspace, stored, erases, next, origin, precondition);
      else {
        publisher.atomically(() => {
          precondition();
          publisher.publish(next, origin);
        });
      }
      return { result, revision: { version: profiles.get(stored.key).version, published: true, changes, warnings } };
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
    }
  }
}
