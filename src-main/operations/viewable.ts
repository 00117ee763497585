import type { StoredProfile } from '../profiles/profile-store';
import type { JobContext } from './handlers';

/** A profile with only the entities that the caller may view, for an operation that spans them all. */
export function viewable(
  { workspace, origin }: Pick<JobContext, 'workspace' | 'origin'>,
  profile: string,
): StoredProfile {
  const stored = workspace.profiles.get(profile);
  return { ...stored, models: workspace.roles.viewable(origin, stored.models) };
}
