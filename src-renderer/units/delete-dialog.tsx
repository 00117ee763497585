import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PlacedUnit } from '../../src-shared/profile/admin-units';
import { labelIn } from '../../src-shared/profile/label';
import { counted, quoted } from '../../src-shared/text/wording';
import { isAtOrWithin, replaceUnit } from '../../src-shared/units/edits';
import { FormDialog } from '../parts/form-dialog';
import { type Hierarchy, useSaving } from './use-hierarchy';

interface Props {
  hierarchy: Hierarchy;
  placed: PlacedUnit;
  onDeleted(): void;
  onClose(): void;
}

export function DeleteDialog({ hierarchy, placed: { unit, path }, onDeleted, onClose }: Props): ReactNode {
  const { units, index, language } = hierarchy;
  const saving = useSaving(hierarchy);
  const name = quoted(labelIn(unit.label, language));
  const within = index.all.filter((other) => isAtOrWithin(other.path, path)).length - 1;
  const change = { units: replaceUnit(units, path, null) };
  return (
    <FormDialog
      title={`Delete ${name}?`}
      action="Delete"
      destructive
      work={saving}
      onSubmit={() => saving.save({ change, undoable: `Deleted ${name}.`, onDone: onDeleted })}
      onClose={onClose}
    >
      <Text>
        {within > 0
          ? `This also deletes ${counted(within, 'unit')} within it. No record uses them.`
          : 'No record uses it.'}
      </Text>
    </FormDialog>
  );
}
