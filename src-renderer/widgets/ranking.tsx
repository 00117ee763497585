import { ActionIcon, Button, Group, Text } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Frame } from './frame';
import type { Item } from './picker';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

interface Props {
  widget: WidgetProps<unknown>;
  offered: Item[];
  chosen: Item[];
}

/** The order in which the options are listed is no answer, until one is moved or the order is accepted. */
export function Ranking({ widget, offered, chosen }: Props): ReactNode {
  const { state, onChange } = widget;
  const unranked = offered.filter(({ value }) => !chosen.some((item) => item.value === value));
  const items = [...chosen, ...unranked];
  const codes = items.map(({ value }) => value);
  const mover = (index: number, step: number, name: string, icon: ReactNode): ReactNode => {
    const isAtEnd = codes[index + step] === undefined;
    return (
      <ActionIcon
        variant="subtle"
        color="gray"
        size="sm"
        aria-label={name}
        aria-disabled={isAtEnd}
        opacity={isAtEnd ? 0.35 : 1}
        onClick={({ currentTarget }) => {
          if (isAtEnd) return;
          flushSync(() => onChange(codes.toSpliced(index, 1).toSpliced(index + step, 0, codes[index] ?? '')));
          // An element that is moved loses the focus.
          currentTarget.focus();
        }}
      >
        {icon}
      </ActionIcon>
    );
  };
  return (
    <Frame {...widget}>
      <ol className={classes.ranking}>
        {items.map(({ value, label }, index) => (
          <li key={value}>
            <Text span c="dimmed" w={20} ta="end" aria-hidden>
              {index < chosen.length ? index + 1 : '–'}
            </Text>
            <Text span flex={1}>
              {label}
            </Text>
            {state.enabled && mover(index, -1, `Move ${label} up`, <IconArrowUp size={14} />)}
            {state.enabled && mover(index, 1, `Move ${label} down`, <IconArrowDown size={14} />)}
          </li>
        ))}
      </ol>
      {state.enabled && items.length > 0 && (
        <Group mt={6}>
          <Button variant="default" size="xs" onClick={() => onChange(unranked.length > 0 ? codes : null)}>
            {unranked.length > 0 ? 'Accept this order' : 'Clear'}
          </Button>
        </Group>
      )}
    </Frame>
  );
}
