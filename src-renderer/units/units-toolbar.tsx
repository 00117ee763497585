import { Button, Group, Text } from '@mantine/core';
import {
  type Icon,
  IconArchive,
  IconArchiveOff,
  IconArrowsMove,
  IconCornerDownRight,
  IconPencil,
  IconTrash,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { labelIn } from '../../src-shared/profile/label';
import { counted, quoted } from '../../src-shared/text/wording';
import { replaceUnit, withActive } from '../../src-shared/units/edits';
import { SearchBox } from '../parts/search-box';
import type { UnitAction } from './unit-tree';
import classes from './units.module.css';
import { type Hierarchy, useSaving } from './use-hierarchy';
import type { TreeView } from './use-tree-view';

interface Props {
  hierarchy: Hierarchy;
  view: TreeView;
  onAction(action: UnitAction, path: string): void;
  onLeaveSearch(): void;
}

/** The search, and what can be done with the chosen unit. */
export function UnitsToolbar({ hierarchy, view, onAction, onLeaveSearch }: Props): ReactNode {
  const { current, found, search } = view;
  const saving = useSaving(hierarchy, { inline: false });

  const retired = current?.unit.active === false;
  const switchRetired = (): void => {
    if (!current || saving.isPending) return;
    saving.save({
      change: { units: replaceUnit(hierarchy.units, current.path, withActive(current.unit, retired)) },
      undoable: `${retired ? 'Restored' : 'Retired'} ${quoted(labelIn(current.unit.label, hierarchy.language))}.`,
    });
  };
  const ask = (action: UnitAction) => (): void => current && onAction(action, current.path);
  const buttons: [label: string, icon: Icon, onClick: () => void][] = [
    ['Add within', IconCornerDownRight, ask('add')],
    ['Edit', IconPencil, ask('edit')],
    ['Move', IconArrowsMove, ask('move')],
    retired ? ['Restore', IconArchiveOff, switchRetired] : ['Retire', IconArchive, switchRetired],
    ['Delete', IconTrash, ask('delete')],
  ];

  return (
    <div className={classes.toolbar}>
      <SearchBox
        value={search}
        placeholder="Search names and codes"
        onChange={view.setSearch}
        onLeave={onLeaveSearch}
      />
      <Text c="dimmed" flex={1} role="status" truncate>
        {found ? counted(found.matches.size, 'match', 'matches') : counted(hierarchy.index.all.length, 'unit')}
      </Text>
      <Group gap={2} wrap="nowrap" role="group" aria-label="The chosen unit">
        {buttons.map(([label, Picture, onClick], position) => (
          <Button
            key={position}
            variant="subtle"
            color="gray"
            px="xs"
            leftSection={<Picture size={16} />}
            disabled={!current}
            onClick={onClick}
          >
            {label}
          </Button>
        ))}
      </Group>
    </div>
  );
}
