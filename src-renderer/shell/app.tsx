import { MantineProvider } from '@mantine/core';
import { useColorScheme, useDocumentTitle } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { lazy, type ReactNode, Suspense } from 'react';
import { Router, useRoute } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import type { AppState } from '../../src-shared/operations/workspace';
import { type DoorLink, DoorScreen } from '../accounts/door-screen';
import { useIdleLock } from '../accounts/use-idle-lock';
import { useRestoreNotice } from '../backups/restore-notice';
import { AppStateContext } from '../core/app-state';
import { useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { Dialogs } from './dialogs';
import { Frame } from './frame';
import { contrastingColours, theme } from './theme';

const RescueScreen = lazy(() => import('../backups/rescue-screen'));

function SignedIn({ state }: { state: AppState }): ReactNode {
  useIdleLock(state.idleMinutes);
  return (
    <AppStateContext value={state}>
      <Frame />
      <Dialogs />
    </AppStateContext>
  );
}

function Gate(): ReactNode {
  const [, route] = useRoute('/:way/:code');
  const link = route?.way === 'invite' || route?.way === 'reset' ? (route as DoorLink) : null;
  const door = useRead('auth.door', {});
  const isIn = door.data?.isSignedIn === true && link === null;
  const state = useRead('app.state', {}, { enabled: isIn });
  const system = useColorScheme(undefined, { getInitialValueInEffect: false });
  const { colourScheme = 'auto', workspaceName } = state.data?.settings ?? door.data ?? {};
  useDocumentTitle(workspaceName ? `${workspaceName} – Fieldstone` : 'Fieldstone');
  useRestoreNotice();
  const onIn = (): void => {
    if (!link) return void door.refetch();
    // The page may still hold what the last user saw.
    history.replaceState(null, '', '#/');
    location.reload();
  };
  const screen = (): ReactNode => {
    if (!door.data) return <Pending query={door} />;
    if (isIn) return state.data ? <SignedIn state={state.data} /> : <Pending query={state} />;
    return (
      <>
        {door.data.isDamaged ? (
          <Suspense>
            <RescueScreen />
          </Suspense>
        ) : (
          <DoorScreen key={link?.code} door={door.data} link={link} onIn={onIn} />
        )}
        <Dialogs only={['newWorkspace', 'openWorkspace', 'restoreWorkspace', 'joinRegistry']} />
      </>
    );
  };
  return (
    <MantineProvider
      theme={theme}
      cssVariablesResolver={contrastingColours}
      forceColorScheme={colourScheme === 'auto' ? system : colourScheme}
    >
      <Notifications position="bottom-center" containerWidth={360} limit={3} />
      {screen()}
    </MantineProvider>
  );
}

export function App(): ReactNode {
  return (
    <Router hook={useHashLocation}>
      <Gate />
    </Router>
  );
}
