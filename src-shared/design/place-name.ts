import { propertyOf } from '../json';
import { inlineGroups } from '../profile/groups';
import { type Label, labelIn } from '../profile/label';
import type { Profile } from '../profile/profile';
import { settingName } from './setting-names';

interface Part {
  key?: string;
  code?: string;
  label?: Label;
}

/** A mistake's place as an administrator reads it: parts by their labels, and settings by their names. */
export function placeName(profile: Profile, place: string[], language: string): string {
  let node: unknown = inlineGroups(profile);
  const names = place.map((step) => {
    if (!Array.isArray(node)) {
      node = propertyOf(node, step);
      return settingName(step);
    }
    const part = (node as Part[]).find(({ key, code }) => (key ?? code) === step);
    node = part;
    return labelIn(part?.label, language) || settingName(step);
  });
  return names.join(' › ');
}
