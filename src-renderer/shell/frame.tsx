import { lazy, type ReactNode, Suspense, useEffect } from 'react';
import { Redirect, Route, Switch, useLocation, useRoute } from 'wouter';
import { DamageBanner } from '../backups/damage-banner';
import { updateSettings, useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { ExtensionsScreen } from '../extensions/extensions-screen';
import { Loading, Pending } from '../parts/states';
import { OpenedBundle } from '../profiles/opened-bundle';
import { Welcome } from '../profiles/welcome';
import { SettingsScreen } from '../settings/settings-screen';
import { NewDeviceBanner } from '../sync/new-device-banner';
import { ErrorBoundary } from './error-boundary';
import { SCREEN_START, usePaneKey } from './panes';
import { ProfileScreens } from './profile-screens';
import classes from './shell.module.css';
import { Sidebar } from './sidebar';

const AccessScreen = lazy(() => import('../accounts/access-screen'));
const BackupsScreen = lazy(() => import('../backups/backups-screen'));
const SyncScreen = lazy(() => import('../sync/sync-screen'));

/** The sidebar, and the screen that the address names. */
export function Frame(): ReactNode {
  const { settings } = useAppState();
  const profiles = useRead('profiles.list', {});
  const [location] = useLocation();
  const [, route] = useRoute('/p/:profile/*?');
  const all = profiles.data ?? [];
  const named = all.find(({ key }) => key === route?.profile);
  const current = named ?? all.find(({ key }) => key === settings.profile) ?? all[0];

  usePaneKey();
  useEffect(() => {
    if (named) updateSettings({ profile: named.key });
  }, [named]);

  if (!profiles.data) return <Pending query={profiles} />;
  return (
    <>
      <Sidebar profiles={all} current={current} />
      <main className={classes.main}>
        <span id={SCREEN_START} tabIndex={-1} className={classes.start} />
        <DamageBanner />
        <NewDeviceBanner />
        <ErrorBoundary place={location}>
          <Switch>
            <Route path={paths.extensions} component={ExtensionsScreen} />
            <Route path={`${paths.access}/:tab?`}>
              <Suspense fallback={<Loading />}>
                <AccessScreen />
              </Suspense>
            </Route>
            <Route path={`${paths.sync}/:tab?`}>
              <Suspense fallback={<Loading />}>
                <SyncScreen />
              </Suspense>
            </Route>
            <Route path={paths.backups}>
              <Suspense fallback={<Loading />}>
                <BackupsScreen />
              </Suspense>
            </Route>
            <Route path={paths.settings} component={SettingsScreen} />
            <Route path="/p/:profile/*?">
              {({ profile }) => <ProfileScreens key={profile} profileKey={profile} />}
            </Route>
            <Route>{current ? <Redirect to={paths.profile(current.key)} replace /> : <Welcome />}</Route>
          </Switch>
        </ErrorBoundary>
      </main>
      <OpenedBundle />
    </>
  );
}
