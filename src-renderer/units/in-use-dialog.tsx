import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { UnitUse } from '../../src-shared/operations/units';
import type { PlacedUnit } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import { quoted } from '../../src-shared/text/wording';
import { replaceUnit, withActive } from '../../src-shared/units/edits';
import { usersOf } from '../../src-shared/units/wording';
import { FormDialog } from '../parts/form-dialog';
import { type Hierarchy, useSaving } from './use-hierarchy';

interface Props {
  hierarchy: Hierarchy;
  placed: PlacedUnit;
  use: UnitUse;
  refused: 'moved' | 'deleted';
  onClose(): void;
}

function advice({ active }: PlacedUnit, { defaults }: UnitUse): string {
  if (!active) return 'It is already retired, so forms no longer offer it.';
  if (defaults.length > 0) return 'It can be retired once no default names it.';
  return 'Retire it instead: the records keep it, and forms no longer offer it.';
}

/** Says why a unit must stay where it is, and offers to retire it. */
export function InUseDialog({ hierarchy, placed, use, refused, onClose }: Props): ReactNode {
  const saving = useSaving(hierarchy);
  const name = quoted(labelIn(placed.unit.label, hierarchy.language));
  const change = { units: replaceUnit(hierarchy.units, placed.path, withActive(placed.unit, false)) };
  return (
    <FormDialog
      title={refused === 'moved' ? `${name} cannot be moved` : `${name} cannot be deleted`}
      action="Retire"
      ready={placed.active && use.defaults.length === 0}
      work={saving}
      onSubmit={() => saving.save({ change, undoable: `Retired ${name}.`, onDone: onClose })}
      onClose={onClose}
    >
      <Text>
        It is used by {usersOf(use)}
        {use.records > 0 && ', counting any in the bin'}.
      </Text>
      <Text>{advice(placed, use)}</Text>
    </FormDialog>
  );
}
