import { Select, type SelectProps } from '@mantine/core';
import type { ReactNode } from 'react';
import type { LogLevel } from '../../src-shared/settings';
import { updateSettings, useAppState } from '../core/app-state';

const LEVELS: { value: LogLevel; label: string }[] = [
  { value: 'error', label: 'Errors only' },
  { value: 'warn', label: 'Warnings and errors' },
  { value: 'info', label: 'All but debugging' },
  { value: 'debug', label: 'Everything' },
];

export function LogLevelSelect(props: Pick<SelectProps, 'label' | 'description' | 'aria-label' | 'size'>): ReactNode {
  const { settings } = useAppState();
  return (
    <Select
      {...props}
      data={LEVELS}
      value={settings.logLevel}
      onChange={(logLevel) => logLevel && updateSettings({ logLevel })}
    />
  );
}
