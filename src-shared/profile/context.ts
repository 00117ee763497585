import type { FieldContext } from '../fields/field-context';
import { UnitIndex } from './admin-units';
import { OptionIndex } from './lookup';
import type { Profile } from './profile';

export function fieldContext(profile: Profile, language: string): FieldContext {
  const indexes = new Map<string, OptionIndex>();
  let units: UnitIndex | undefined;
  return {
    language,
    now: () => new Date(),
    units: () => (units ??= new UnitIndex(profile.adminUnits?.units ?? [])),
    options(key) {
      let index = indexes.get(key);
      if (!index) {
        index = new OptionIndex(profile.lookups.find((lookup) => lookup.key === key)?.options ?? []);
        indexes.set(key, index);
      }
      return index;
    },
  };
}
