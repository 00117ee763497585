import { isDeepStrictEqual } from 'node:util';
import { asStored } from '../../src-shared/json';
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

function numbered(label: Label, number: number): Label {
  if (typeof label === 'string') return `${label} ${number}`;
  return Object.fromEntries(Object.entries(label).map(([language, text]) => [language, `${text} ${number}`]));
}

/** An extension keeps its own fields, so a file that does not know of them does not retire them. */
function keepingDeclared(revised: Profile, current: Profile, incoming: Profile): Profile {
  const kept = (current.fieldGroups ?? []).filter(
    ({ key, extension }) => extension !== undefined && !incoming.fieldGroups?.some((group) => group.key === key),
  );
  if (kept.length === 0) return revised;
  const entities = revised.entities.map((entity) => {
    const attached = current.entities
      .find(({ key }) => key === entity.key)
      ?.groups?.filter(({ group }) => kept.some(({ key }) => key === group));
    const groups = entity.groups?.map((now) => attached?.find(({ group }) => group === now.group) ?? now);
    return groups ? { ...entity, groups } : entity;
  });
  const fieldGroups = revised.fieldGroups?.map((now) => kept.find(({ key }) => key === now.key) ?? now);
  return { ...revised, entities, fieldGroups };
}

/**
 * Decides what each profile of a file becomes, and writes nothing. `alters` says whether what comes with the
 * profile would replace something of a stored one, which a copy must not do.
 */
export function planImport(
  incoming: ReadProfile[],
  stored: Profile[],
  existing: 'update' | 'copy',
  language: string,
  alters: (stored: Profile) => boolean = () => false,
): PlannedImport[] {
  const known = new Map(stored.map((profile) => [comparableName(profile.key), profile]));
  return incoming.map(({ profile: read, ...found }) => {
    const plan = (profile: Profile, outcome: ProfileImport['outcome'], changes: string[] = []): PlannedImport => {
      known.set(comparableName(profile.key), profile);
      const { lookups } = read;
      // The tenure relationship follows from the settings, and is not among what the file's author made.
      const entities = read.entities.filter(({ tenureRoles }) => !tenureRoles);
      const fields = entities.reduce((sum, entity) => sum + entity.fields.length, 0);
      const name = { key: profile.key, label: labelIn(profile.label, language) };
      const counts = { entities: entities.length, fields, lookups: lookups.length };
      return { profile, report: { ...name, outcome, ...counts, changes, ...found } };
    };
    // A copy takes the first free number, unless an earlier copy is this very profile.
    for (let number = 1; ; number += 1) {
      const copy = { ...read, key: `${read.key}_${number}`, label: numbered(read.label, number) };
      const candidate = asStored(number === 1 ? read : copy);
      const current = known.get(comparableName(candidate.key));
      if (!current) return plan(candidate, 'added');
      if (existing === 'copy' && alters(current)) continue;
      const revised = keepingDeclared(reviseProfile(current, candidate), current, candidate);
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
