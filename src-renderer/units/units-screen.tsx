import { Button } from '@mantine/core';
import { IconPlus, IconSearch, IconSitemap, IconStack2, IconUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import type { Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { TOP } from '../../src-shared/units/edits';
import { useLabel } from '../core/app-state';
import { ScreenHeader } from '../parts/screen';
import { Empty } from '../parts/states';
import { ImportUnitsDialog } from './import-units-dialog';
import { LevelsDialog } from './levels-dialog';
import { UnitDialogs } from './unit-dialogs';
import { type UnitAction, UnitTree } from './unit-tree';
import { UnitsToolbar } from './units-toolbar';
import { useHierarchy } from './use-hierarchy';
import { useTreeView } from './use-tree-view';

interface Props {
  profile: Profile;
  version: string;
}

/** What is open and chosen outlasts a new version of the profile, but not a change to another profile. */
export function UnitsScreen(props: Props): ReactNode {
  return <ProfileUnits key={props.profile.key} {...props} />;
}

function ProfileUnits({ profile, version }: Props): ReactNode {
  const label = useLabel();
  const hierarchy = useHierarchy(profile, version);
  const view = useTreeView(hierarchy.units, hierarchy.index);
  const [dialog, setDialog] = useState<'import' | 'levels' | { action: UnitAction; path: string }>();
  const scroller = useRef<HTMLDivElement>(null);

  const onAction = (action: UnitAction, path: string): void => setDialog({ action, path });
  const close = (): void => {
    setDialog(undefined);
    // The dialog holds the focus until it has gone.
    requestAnimationFrame(() => scroller.current?.focus());
  };
  const isEmpty = hierarchy.units.length === 0;
  const asked = typeof dialog === 'object' ? dialog : undefined;
  const placed = asked && hierarchy.index.get(asked.path);

  const waysToAdd = (
    <>
      <Button variant="default" leftSection={<IconUpload size={16} />} onClick={() => setDialog('import')}>
        Import a table
      </Button>
      <Button leftSection={<IconPlus size={16} />} onClick={() => onAction('add', TOP)}>
        {isEmpty ? 'Add a unit' : 'Add at the top level'}
      </Button>
    </>
  );

  return (
    <>
      <ScreenHeader title="Administrative units" about={hierarchy.levels.map(label).join(' › ')}>
        {!isEmpty && (
          <>
            <Button
              variant="subtle"
              color="gray"
              leftSection={<IconStack2 size={16} />}
              onClick={() => setDialog('levels')}
            >
              Name the levels
            </Button>
            {waysToAdd}
          </>
        )}
      </ScreenHeader>
      {isEmpty ? (
        <Empty
          icon={IconSitemap}
          title="No administrative units yet"
          text="These are the regions, districts and wards that a record can lie in. Import them from a table with a column for each level, or add them one by one."
        >
          {waysToAdd}
        </Empty>
      ) : (
        <>
          <UnitsToolbar
            hierarchy={hierarchy}
            view={view}
            onAction={onAction}
            onLeaveSearch={() => scroller.current?.focus()}
          />
          {view.rows.length > 0 ? (
            <UnitTree hierarchy={hierarchy} view={view} scroller={scroller} onAction={onAction} />
          ) : (
            <Empty
              icon={IconSearch}
              title={`Nothing matches ${quoted(view.search)}`}
              text="Try part of a name, or a code."
            />
          )}
        </>
      )}
      {dialog === 'import' && <ImportUnitsDialog profile={profile.key} onClose={close} />}
      {dialog === 'levels' && <LevelsDialog hierarchy={hierarchy} onClose={close} />}
      {asked && (placed || asked.path === TOP) && (
        <UnitDialogs action={asked.action} placed={placed} hierarchy={hierarchy} view={view} onClose={close} />
      )}
    </>
  );
}
