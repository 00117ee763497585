import { useMutation } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { OutputOf } from '../../src-shared/operations/table';
import type { UnitUse } from '../../src-shared/operations/units';
import { type AdminUnit, type AdminUnits, UnitIndex } from '../../src-shared/profile/admin-units';
import type { Label } from '../../src-shared/profile/label';
import type { Profile } from '../../src-shared/profile/profile';
import { TOP } from '../../src-shared/units/edits';
import { useAppState } from '../core/app-state';
import { call } from '../core/call';
import { queryClient, useRead } from '../core/queries';
import { toastError, toastUndo } from '../parts/toast';

const NO_UNITS: AdminUnits = { units: [] };

/** A profile's units at one version, and what depends on them. */
export interface Hierarchy {
  profile: string;
  version: string;
  language: string;
  adminUnits: AdminUnits;
  units: AdminUnit[];
  levels: Label[];
  index: UnitIndex;
  usage: Map<string, UnitUse>;
  within(parent: string): AdminUnit[];
}

export function useHierarchy({ key, adminUnits = NO_UNITS }: Profile, version: string): Hierarchy {
  const { language } = useAppState().settings;
  const { units, levels = [] } = adminUnits;
  const index = useMemo(() => new UnitIndex(units), [units]);
  const uses = useRead('units.usage', { profile: key }).data;
  const usage = useMemo(() => new Map(uses?.map((use) => [use.path, use])), [uses]);
  const within = (parent: string): AdminUnit[] => (parent === TOP ? units : (index.get(parent)?.unit.units ?? []));
  return { profile: key, version, language, adminUnits, units, levels, index, usage, within };
}

/** Saves, and shows the result without waiting for the profile to load again, so the next edit builds on it. */
async function publish(profile: string, version: string, adminUnits: AdminUnits): Promise<string> {
  const queryKey = ['profiles.get', { profile }];
  try {
    const saved = await call('units.save', { profile, version, adminUnits });
    queryClient.setQueryData<OutputOf<'profiles.get'>>(queryKey, (stored) =>
      stored?.version === version ? { profile: { ...stored.profile, adminUnits }, version: saved.version } : stored,
    );
    return saved.version;
  } catch (error) {
    // Another process may have changed the profile, and a second try needs its version.
    void queryClient.invalidateQueries({ queryKey });
    throw error;
  }
}

interface Edit {
  change: Partial<AdminUnits>;
  /** Said in a toast that offers to undo the edit. */
  undoable?: string;
  onDone?(): void;
}

export interface Saving {
  isPending: boolean;
  error: unknown;
  save(edit: Edit): void;
}

/** Each edit is saved at once. `inline` leaves a refusal for the caller to show. */
export function useSaving({ profile, version, adminUnits }: Hierarchy, { inline = true } = {}): Saving {
  const { isPending, error, mutate } = useMutation({
    async mutationFn({ change, undoable, onDone }: Edit) {
      const saved = await publish(profile, version, { ...adminUnits, ...change });
      if (undoable) toastUndo(undoable, () => void publish(profile, saved, adminUnits).catch(toastError));
      onDone?.();
    },
    onError: inline ? undefined : (refusal) => toastError(refusal),
  });
  return { isPending, error, save: mutate };
}
