import { createContext, useContext } from 'react';
import { showMoment } from '../../src-shared/fields/stamp';
import type { AppState } from '../../src-shared/operations/workspace';
import { captionIn, type Label } from '../../src-shared/profile/label';
import type { Settings } from '../../src-shared/settings';
import { shownDateFormat } from '../language/core-text';
import { toastError } from '../parts/toast';
import { call } from './call';
import { queryClient } from './queries';

export const AppStateContext = createContext<AppState | null>(null);

export function useAppState(): AppState {
  const state = useContext(AppStateContext);
  if (!state) throw new Error('The app state is used before it has loaded.');
  return state;
}

export function useLabel(): (label: Label | undefined) => string {
  const { language } = useAppState().settings;
  return (label) => captionIn(label, language);
}

/** Shows a moment in local time and the user's date format, to the minute. */
export function useMoment(): (iso: string) => string {
  const dateFormat = shownDateFormat(useAppState().settings.dateFormat);
  return (iso) => showMoment(iso, { dateFormat });
}

/** The page shows the new settings at once, and goes back to the stored ones if they are refused. */
export function updateSettings(change: Partial<Settings>): void {
  const queryKey = ['app.state', {}];
  void queryClient.cancelQueries({ queryKey });
  queryClient.setQueryData<AppState>(
    queryKey,
    (state) => state && { ...state, settings: { ...state.settings, ...change } },
  );
  call('settings.update', change).catch((error: unknown) => {
    toastError(error);
    void queryClient.invalidateQueries({ queryKey });
  });
}
