import { Button, Radio, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Item } from './picker';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

interface Props extends Pick<WidgetProps, 'frame' | 'state' | 'onBlur'> {
  items: Item[];
  chosen: string | null;
  onChoose(value: string | null): void;
}

/** Options that would wrap are easier to scan one below the other. */
export function isStacked(items: Item[]): boolean {
  return items.reduce((length, { label }) => length + label.length + 8, 0) > 90;
}

/** Radio buttons that can go back to no answer: by the Clear button, Delete or Backspace. */
export function Radios({ frame, state, items, chosen, onChoose, onBlur }: Props): ReactNode {
  return (
    <Radio.Group
      {...frame}
      aria-label={frame.label ? undefined : state.label}
      value={chosen}
      onChange={onChoose}
      onBlur={onBlur}
    >
      <div
        className={classes.options}
        data-stacked={isStacked(items) || undefined}
        onKeyDown={(event) => ['Delete', 'Backspace'].includes(event.key) && onChoose(null)}
      >
        {items.map(({ value, label }) => (
          <Radio key={value} value={value} label={label} disabled={!state.enabled} />
        ))}
        {items.length === 0 && <Text c="dimmed">Nothing to choose from yet</Text>}
        {chosen !== null && state.enabled && (
          <Button variant="subtle" color="gray" size="compact-xs" tabIndex={-1} onClick={() => onChoose(null)}>
            Clear
          </Button>
        )}
      </div>
    </Radio.Group>
  );
}
