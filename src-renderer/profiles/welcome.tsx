import { Button } from '@mantine/core';
import { IconForms } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useAppState } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { useMay } from '../core/rights';
import { Empty } from '../parts/states';
import { showDialog } from '../shell/dialog-store';

export function Welcome(): ReactNode {
  const may = useMay();
  const latest = useRead('app.places', {}, { enabled: useAppState().folder !== null }).data?.recent[0];
  const samples = useAct('workspace.addSamples');
  const open = useAct('workspace.open');
  if (!may('changeDefinitions'))
    return (
      <Empty
        icon={IconForms}
        title="There are no profiles yet"
        text="An administrator adds them, and their forms then show here."
      />
    );
  return (
    <Empty
      icon={IconForms}
      title="Start with a profile"
      text="A profile describes what you record, and the forms are made from it. Import one that was shared with you, an XLSForm, or your configuration from STDM."
    >
      <Button onClick={() => showDialog('importProfile')}>Import a profile</Button>
      <Button variant="default" onClick={() => showDialog('newProfile')}>
        New profile
      </Button>
      <Button variant="default" loading={samples.isPending} onClick={() => samples.mutate({})}>
        Add the samples
      </Button>
      {latest && (
        <Button variant="subtle" onClick={() => open.mutate({ folder: latest.folder })}>
          Go back to the workspace {latest.name}
        </Button>
      )}
    </Empty>
  );
}
