import { Badge, Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { Pending } from '../parts/states';
import { ConflictsTab } from './conflicts-tab';
import { ExchangeTab } from './exchange-tab';
import classes from './sync.module.css';

function Devices(): ReactNode {
  const status = useRead('sync.status', {});
  if (!status.data) return <Pending query={status} />;
  return (
    <ScreenBody>
      <ExchangeTab status={status.data} />
    </ScreenBody>
  );
}

export default function SyncScreen(): ReactNode {
  const [location, navigate] = useLocation();
  const conflicts = useRead('sync.conflictCount', {}).data ?? 0;
  return (
    <>
      <ScreenHeader title="Sync" about={useAppState().settings.workspaceName} />
      <Tabs
        className={classes.column}
        value={location === paths.conflicts ? 'conflicts' : 'sync'}
        onChange={(tab) => navigate(tab === 'conflicts' ? paths.conflicts : paths.sync)}
        keepMounted={false}
      >
        <Tabs.List px={20} pt={6}>
          <Tabs.Tab value="sync">Devices</Tabs.Tab>
          <Tabs.Tab value="conflicts">
            Conflicts{' '}
            <Badge component="span" size="sm" ml={4} color={conflicts > 0 ? 'yellow' : 'gray'}>
              {conflicts.toLocaleString()}
            </Badge>
          </Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="sync" className={classes.column}>
          <Devices />
        </Tabs.Panel>
        <Tabs.Panel value="conflicts" className={classes.column}>
          <ConflictsTab count={conflicts} />
        </Tabs.Panel>
      </Tabs>
    </>
  );
}
