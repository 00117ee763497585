import { type Label } from '../../src-shared/profile/label';
import { type Entity, isActive, type Profile } from '../../src-shared/profile/profile';

export interface Subtype {
  /** Its option's place in the lookup, which unlike a code is safe in an address. */
  index: number;
  field: string;
  code: string;
  label: Label;
}

/** The subtypes that have lists of their own. */
export function listedSubtypes(profile: Profile, entity: Entity): Subtype[] {
  const field = entity.fields.find(({ key }) => key === entity.subtypeField);
  if (!entity.subtypeLists || field?.type !== 'choice') return [];
  const options = profile.lookups.find(({ key }) => key === field.lookup)?.options ?? [];
  return options.flatMap((option, index) =>
    isActive(option) ? [{ index, field: field.key, code: option.code, label: option.label }] : [],
  );
}
