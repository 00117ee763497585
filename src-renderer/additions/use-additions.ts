import type { Addition, AdditionKind } from '../../src-shared/operations/additions';
import { useRead } from '../core/queries';

/** What extensions add in one place. Until that is known, or if it cannot be, the screen goes without. */
export function useAdditions(
  kind: AdditionKind,
  { profile, entity }: { profile: string; entity?: string },
): Addition[] {
  return (useRead('extensions.additions', {}).data ?? []).filter(
    (each) => each.kind === kind && each.listed && each.address.profile === profile && each.entity === (entity ?? null),
  );
}

export const idOf = ({ address: { profile, file, key } }: Addition): string => [profile, file, key].join('/');
