import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatted } from './formatted';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

export function NoteWidget({ state, frame }: WidgetProps<unknown>): ReactNode {
  return (
    <div className={classes.note} role="note" dir="auto" data-wrong={frame.error ? true : undefined}>
      <Text>{formatted(state.label, state.formatted?.label)}</Text>
      {state.hint && (
        <Text size="xs" c="dimmed">
          {formatted(state.hint, state.formatted?.hint)}
        </Text>
      )}
      {frame.error && (
        <Text size="xs" c="var(--mantine-color-error)">
          {frame.error}
        </Text>
      )}
    </div>
  );
}
