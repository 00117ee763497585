/** The entity that holds the fields of a command or a settings section, in a profile that is never published. */
export const FORM_ENTITY = '_extension_form';

interface Lists<E, L> {
  entities: E[];
  lookups: L[];
}

/** A profile with what an extension's form adds to it. */
export function withForm<E, L, P extends Lists<E, L>>(profile: P, entity: E, lookups: L[]): P {
  return { ...profile, entities: [...profile.entities, entity], lookups: [...profile.lookups, ...lookups] };
}
