import { useMemo } from 'react';
import type { Field } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { fieldContext } from '../../src-shared/profile/context';
import { labelIn } from '../../src-shared/profile/label';
import { type Entity, formFields, holderOf, isActive, type Profile } from '../../src-shared/profile/profile';
import { shownDateFormat } from '../language/core-text';
import { useAppState } from './app-state';
import type { InEntity } from './paths';

/** An entity, with what a screen needs to show its values. */
export interface EntityView {
  where: InEntity;
  profile: Profile;
  entity: Entity;
  label: string;
  fields: Field[];
  context: FieldContext;
  /** Its records are rows in another entity's form. */
  embedded: boolean;
  /** Another entity of the same profile. */
  related(key: string): EntityView | undefined;
}

export function useEntityView(profile: Profile, entityKey: string): EntityView | undefined {
  const { language, dateFormat } = useAppState().settings;
  const views = useMemo(() => {
    const context = { ...fieldContext(profile, language), dateFormat: shownDateFormat(dateFormat) };
    const all: EntityView[] = profile.entities.filter(isActive).map((entity) => ({
      where: { profile: profile.key, entity: entity.key },
      profile,
      entity,
      label: labelIn(entity.label, language),
      fields: formFields(entity),
      context,
      embedded: holderOf(profile, entity.key) !== undefined,
      related: (key) => all.find((view) => view.entity.key === key),
    }));
    return all;
  }, [profile, language, dateFormat]);
  return views.find((view) => view.entity.key === entityKey);
}
