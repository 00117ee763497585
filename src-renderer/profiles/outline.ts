import type { TypeName } from '../../src-shared/fields/catalogue';
import { proposeKey } from '../../src-shared/profile/names';
import { PROFILE_FORMAT, PROFILE_FORMAT_VERSION } from '../../src-shared/profile/profile';

export interface FieldOutline {
  label: string;
  type: TypeName;
  required: boolean;
  /** Null for a type that has none. */
  options: string[] | null;
}

/** A new profile as the dialog holds it: labels only, with no keys yet. */
export interface ProfileOutline {
  label: string;
  entities: { label: string; fields: FieldOutline[] }[];
}

function keyMaker(): (label: string) => string {
  const taken: string[] = [];
  return (label) => {
    const key = proposeKey(label, taken);
    taken.push(key);
    return key;
  };
}

export function definitionOf(outline: ProfileOutline): unknown {
  const entityKey = keyMaker();
  const lookupKey = keyMaker();
  const lookups: unknown[] = [];
  const lookupOf = (label: string, options: string[]): string => {
    const key = lookupKey(label);
    lookups.push({ key, label, options: options.map((option) => ({ label: option })) });
    return key;
  };
  const entities = outline.entities.map((entity) => {
    const fieldKey = keyMaker();
    const fields = entity.fields.map(({ label, type, required, options }) => ({
      key: fieldKey(label),
      type,
      label: label.trim(),
      ...(required && { required }),
      ...(options && { lookup: lookupOf(label.trim(), options) }),
    }));
    return { key: entityKey(entity.label), label: entity.label.trim(), fields };
  });
  const name = { key: proposeKey(outline.label, []), label: outline.label.trim() };
  return { format: PROFILE_FORMAT, formatVersion: PROFILE_FORMAT_VERSION, ...name, entities, lookups };
}

export function isComplete({ label, entities }: ProfileOutline): boolean {
  const fields = entities.flatMap((entity) => entity.fields);
  return (
    [{ label }, ...entities, ...fields].every((item) => item.label.trim() !== '') &&
    fields.every(({ options }) => options?.length !== 0)
  );
}
