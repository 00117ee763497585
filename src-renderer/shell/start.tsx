import { DatesProvider } from '@mantine/dates';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import type { Door } from '../../src-shared/operations/accounts';
import { queryClient } from '../core/queries';
import { KeepLanguage } from '../language/keep-language';
import { speech } from '../language/words';
import { App } from './app';

export function start(door: Door | undefined): void {
  if (door) queryClient.setQueryData(['auth.door', {}], door);
  createRoot(document.getElementById('root') as HTMLElement).render(
    <QueryClientProvider client={queryClient}>
      <KeepLanguage />
      <DatesProvider settings={{ locale: speech.language }}>
        <App />
      </DatesProvider>
    </QueryClientProvider>,
  );
}
