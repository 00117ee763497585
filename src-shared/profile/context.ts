import type { FieldContext } from '../fields/field-type';
import { OptionIndex } from './lookup';
import type { Profile } from './profile';

export function fieldContext(profile: Profile, language: string, now: () => Date = () => new Date()): FieldContext {
  const indexes = new Map<string, OptionIndex>();
  return {
    language,
    now,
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
