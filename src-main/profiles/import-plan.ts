import { isDeepStrictEqual } from 'node:util';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import { type Label, labelIn } from '../../src-shared/profile/label';
import { comparableName } from '../../src-shared/profile/names';
import type { Profile } from '../../src-shared/profile/profile';
import { describeRevision } from './describe-revision';
import type { ReadProfile } from './profile-file';
import { reviseProfile } from './revise';

export interface PlannedImport {
  profile: Profile;
  report: ProfileImport;
}

/** As it would be stored: settings that are undefined do not count. */
const plain = (profile: Profile): Profile => JSON.parse(JSON.stringify(profile)) as Profile;

function numbered(label: Label, number: number): Label {
  if (typeof label === 'string') return `${label} ${number}`;
  return Object.fromEntries(Object.entries(label).map(([language, text]) => [language, `${text} ${number}`]));
}

/** Decides what each profile of a file becomes, and writes nothing. */
export function planImport(
  incoming: ReadProfile[],
  stored: Profile[],
  existing: 'update' | 'copy',
  language: string,
): PlannedImport[] {
  const known = new Map(stored.map((profile) => [comparableName(profile.key), profile]));
  return incoming.map(({ profile: read, notes }) => {
    const plan = (profile: Profile, outcome: ProfileImport['outcome'], changes: string[] = []): PlannedImport => {
      known.set(comparableName(profile.key), profile);
      const { entities, lookups } = read;
      const fields = entities.reduce((sum, entity) => sum + entity.fields.length, 0);
      const name = { key: profile.key, label: labelIn(profile.label, language) };
      const counts = { entities: entities.length, fields, lookups: lookups.length };
      return { profile, report: { ...name, outcome, ...counts, changes, notes } };
    };
    // A copy takes the first free number, unless an earlier copy is this very profile.
    for (let number = 1; ; number += 1) {
      const copy = { ...read, key: `${read.key}_${number}`, label: numbered(read.label, number) };
      const candidate = plain(number === 1 ? read : copy);
      const current = known.get(comparableName(candidate.key));
      if (!current) return plan(candidate, 'added');
      const revised = reviseProfile(current, candidate);
      if (isDeepStrictEqual(revised, current)) return plan(current, 'unchanged');
      if (existing === 'update')
        return plan(
          revised,
          'updated',
          describeRevision(current, revised, language).map(({ text }) => text),
        );
    }
  });
}
