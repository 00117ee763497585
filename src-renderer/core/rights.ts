import { type GeneralRight, type RecordRight, rightsOver } from '../../src-shared/accounts/rights';
import { holderOf, type Profile } from '../../src-shared/profile/profile';
import { useAppState } from './app-state';
import type { InEntity } from './paths';

export interface May {
  (right: GeneralRight): boolean;
  /** For a child entity, give the profile, so that the entity that holds it can be found. */
  (right: RecordRight, where: InEntity | { profile: Profile; entity: string }): boolean;
}

function rootOf(profile: Profile, entity: string): string {
  const holder = holderOf(profile, entity);
  return holder ? rootOf(profile, holder.entity.key) : entity;
}

/** What to offer the user. The core decides what is allowed. */
export function useMay(): May {
  const { rights } = useAppState();
  return (right: GeneralRight | RecordRight, where?: InEntity | { profile: Profile; entity: string }) => {
    if (!where) return rights.general.includes(right as GeneralRight);
    const { profile, entity } = where;
    const held =
      typeof profile === 'string'
        ? rightsOver(rights, profile, entity)
        : rightsOver(rights, profile.key, rootOf(profile, entity));
    return held.includes(right as RecordRight);
  };
}
