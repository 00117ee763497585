import { z } from 'zod';
import { FieldstoneError } from '../../src-shared/errors';
import { asStored } from '../../src-shared/json';
import { labelSchema } from '../../src-shared/profile/label';
import { findNamed } from '../../src-shared/profile/names';
import { parseProfile } from '../../src-shared/profile/parse';
import type { Entity, Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { reviseProfile } from '../profiles/revise';
import { ExtensionError } from './extension-error';

const declarationSchema = z.strictObject({
  profile: z.string(),
  entities: z.array(z.string()),
  namespace: z.string().regex(/^[a-z][a-z\d_]{0,39}$/, 'Use up to 40 lower-case letters, digits and "_"'),
  label: labelSchema,
  // The rest of each field is checked as part of the profile.
  fields: z.array(z.looseObject({ key: z.string() })),
  migrations: z.array(z.int()),
});

/** A module's call of `declareFields`, with only the numbers of its migrations. */
export type Declaration = z.infer<typeof declarationSchema>;

export function readDeclarations(described: unknown): Declaration[] {
  const { data, error } = z.array(declarationSchema).safeParse(described);
  if (data) return data;
  const mistakes = error.issues.map(({ path, message }) => [...path.slice(1), message].join(': '));
  throw new ExtensionError(`declareFields: ${mistakes.slice(0, 5).join('; ')}`);
}

/** The next version of a profile, with the declared group. Fields that are no longer declared are retired. */
export function withDeclared(source: Profile, { entities, namespace, label, fields }: Declaration): Profile {
  const key = `${namespace}_fields`;
  const groups = source.fieldGroups ?? [];
  const taken = groups.find((each) => each.key === key);
  if (taken && taken.extension !== namespace)
    throw new FieldstoneError('conflict', `The profile has a field group ${quoted(key)} of its own.`);
  const wanted = entities.map((name) => {
    const entity = findNamed(source.entities, name);
    if (!entity) throw new FieldstoneError('not_found', `The profile has no entity ${quoted(name)}.`);
    return entity;
  });
  // Where the group stands in a form is the administrator's choice, and stays.
  const attach = (entity: Entity): Entity => {
    const present = entity.groups ?? [];
    const isWanted = wanted.includes(entity);
    if (!present.some(({ group }) => group === key))
      return isWanted ? { ...entity, groups: [...present, { group: key }] } : entity;
    return {
      ...entity,
      groups: present.map((each) => (each.group === key ? { ...each, active: isWanted ? undefined : false } : each)),
    };
  };
  const group = {
    key,
    label,
    extension: namespace,
    fields: fields.map((field) => ({ ...field, key: `${namespace}_${field.key}` })),
  };
  const next = {
    ...source,
    entities: source.entities.map(attach),
    fieldGroups: taken ? groups.map((each) => (each === taken ? group : each)) : [...groups, group],
  };
  return reviseProfile(source, parseProfile(asStored(next), 'The profile with these fields'));
}
