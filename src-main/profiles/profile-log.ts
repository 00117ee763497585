import type { Profile } from '../../src-shared/profile/profile';
import { type ProfileState, settleProfile } from '../merge/profile-state';
import type { ChangeLog } from '../store/change-log';

/** What a profile's conflicts are listed under. */
export const profileSubject = (key: string): string => `@profile/${key}`;

/** What all of a profile's versions amount to, or some of them. */
export function profileStateOf(changes: ChangeLog, key: string, versions?: string[]): ProfileState | undefined {
  return settleProfile(changes.ofProfile(key), ({ num }) => changes.get(num)?.data as unknown as Profile, versions);
}
