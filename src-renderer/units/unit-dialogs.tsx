import type { ReactNode } from 'react';
import type { PlacedUnit } from '../../src-shared/profile/admin-units';
import { parentOf, TOP } from '../../src-shared/units/edits';
import { DeleteDialog } from './delete-dialog';
import { InUseDialog } from './in-use-dialog';
import { MoveDialog } from './move-dialog';
import { UnitDialog } from './unit-dialog';
import type { UnitAction } from './unit-tree';
import type { Hierarchy } from './use-hierarchy';
import type { TreeView } from './use-tree-view';

interface Props {
  action: UnitAction;
  /** Undefined to add at the top level. */
  placed: PlacedUnit | undefined;
  hierarchy: Hierarchy;
  view: TreeView;
  onClose(): void;
}

/** The dialog for an action on one unit. */
export function UnitDialogs({ action, placed, hierarchy, view, onClose }: Props): ReactNode {
  const common = { hierarchy, onClose };
  const onSaved = (path: string): void => {
    view.follow(path, action === 'add' ? undefined : placed?.path);
    onClose();
  };
  if (action === 'add' || !placed) return <UnitDialog {...common} parent={placed?.path ?? TOP} onSaved={onSaved} />;
  const parent = parentOf(placed.path);
  if (action === 'edit') return <UnitDialog {...common} parent={parent} placed={placed} onSaved={onSaved} />;

  const use = hierarchy.usage.get(placed.path);
  if (use)
    return <InUseDialog {...common} placed={placed} use={use} refused={action === 'move' ? 'moved' : 'deleted'} />;
  if (action === 'move') return <MoveDialog {...common} placed={placed} onSaved={onSaved} />;
  const rowAbove = view.rows[view.rows.findIndex(({ path }) => path === placed.path) - 1];
  const onDeleted = (): void => {
    view.choose(rowAbove?.path ?? parent);
    onClose();
  };
  return <DeleteDialog {...common} placed={placed} onDeleted={onDeleted} />;
}
