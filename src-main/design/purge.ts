import { findPart, withPart } from '../../src-shared/design/parts';
import type { Target } from '../../src-shared/design/target';
import { FieldstoneError } from '../../src-shared/errors';
import { examineProfile } from '../../src-shared/profile/parse';
import { isActive, type Profile } from '../../src-shared/profile/profile';
import type { StoredProfile } from '../profiles/profile-store';
import type { Origin } from '../store/change-log';
import type { Workspace } from '../workspace/workspace';
import { Eraser } from './eraser';
import { erasuresFor } from './erasures';
import { countHolders } from './holders';

/** Erases a retired part of a profile, and its values from records, history and drafts. It cannot be undone. */
export async function purge(
  workspace: Workspace,
  stored: StoredProfile,
  target: Target,
  origin: Origin,
): Promise<number> {
  const part = findPart(stored.source, target);
  if (!part || isActive(part))
    throw new FieldstoneError('refused', 'Only what is retired in the published profile can be purged.');
  const { profile: next, mistakes } = examineProfile(withPart(stored.source, target, () => null));
  if (!next) {
    const details = mistakes.map(({ place, message }) => ({ field: place.join(' › '), message }));
    throw new FieldstoneError(
      'conflict',
      'Nothing was purged, since the profile still names this. Change or purge those parts first.',
      details,
    );
  }
  return erase(workspace, stored, [target], next, origin);
}

/** Erases the targets' values, and publishes `next`, which lacks them. `precondition` runs inside the transaction. */
export async function erase(
  workspace: Workspace,
  stored: StoredProfile,
  targets: Target[],
  next: Profile,
  origin: Origin,
  precondition = (): void => {},
): Promise<number> {
  const eraser = new Eraser(workspace, stored.key);
  const count = workspace.publisher.atomically(() => {
    precondition();
    const holders = targets.reduce((sum, target) => sum + countHolders(workspace, stored, target), 0);
    const erasures = targets.flatMap((target) => erasuresFor(workspace, stored, target));
    eraser.erase(erasures);
    workspace.changes.append({ action: 'purge', profile: stored.key, parents: [], data: { erasures } }, origin);
    workspace.publisher.publish(next, origin);
    eraser.reindex();
    return holders;
  });
  await eraser.scrub();
  return count;
}
