import { MantineProvider } from '@mantine/core';
import { useColorScheme, useDocumentTitle } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import type { ReactNode } from 'react';
import { Router } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { AppStateContext } from '../core/app-state';
import { useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { Dialogs } from './dialogs';
import { Frame } from './frame';
import { contrastingColours, theme } from './theme';

export function App(): ReactNode {
  const state = useRead('app.state', {});
  const system = useColorScheme(undefined, { getInitialValueInEffect: false });
  const settings = state.data?.settings;
  const scheme = !settings || settings.colourScheme === 'auto' ? system : settings.colourScheme;
  useDocumentTitle(settings ? `${settings.workspaceName} – Fieldstone` : 'Fieldstone');
  return (
    <MantineProvider theme={theme} cssVariablesResolver={contrastingColours} forceColorScheme={scheme}>
      <Notifications position="bottom-center" containerWidth={360} limit={3} />
      {state.data ? (
        <AppStateContext value={state.data}>
          <Router hook={useHashLocation}>
            <Frame />
            <Dialogs />
          </Router>
        </AppStateContext>
      ) : (
        <Pending query={state} />
      )}
    </MantineProvider>
  );
}
