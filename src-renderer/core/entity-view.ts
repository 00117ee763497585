import { useMemo } from 'react';
import type { Field } from '../../src-shared/fields/catalogue';
import type { FieldContext } from '../../src-shared/fields/field-type';
import { fieldContext } from '../../src-shared/profile/context';
import { labelIn } from '../../src-shared/profile/label';
import { activeFields, type Entity, isActive, type Profile } from '../../src-shared/profile/profile';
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
}

export function useEntityView(profile: Profile, entityKey: string): EntityView | undefined {
  const { language, dateFormat } = useAppState().settings;
  return useMemo(() => {
    const entity = profile.entities.find((each) => each.key === entityKey && isActive(each));
    if (!entity) return undefined;
    const context = { ...fieldContext(profile, language), dateFormat };
    const where = { profile: profile.key, entity: entity.key };
    return { where, profile, entity, label: labelIn(entity.label, language), fields: activeFields(entity), context };
  }, [profile, entityKey, language, dateFormat]);
}
