import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

export function NoteWidget({ state }: WidgetProps<unknown>): ReactNode {
  return (
    <div className={classes.note} role="note" dir="auto">
      <Text>{state.label}</Text>
      {state.hint && (
        <Text size="xs" c="dimmed">
          {state.hint}
        </Text>
      )}
    </div>
  );
}
