import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { isJsonObject, type Json, valueAt } from '../../src-shared/json';
import { DateWidget } from './date';
import { Frame } from './frame';
import { partProps, type PropsOf } from './widget';

export function DateRangeWidget(props: PropsOf<'date_range'>): ReactNode {
  const { field, value, state, onChange } = props;
  const range = isJsonObject(value) ? value : { start: value };
  const end = (name: 'start' | 'end', label: string): ReactNode => {
    const change = (day: Json): void => {
      const next = { start: valueAt(range, 'start'), end: valueAt(range, 'end'), [name]: day };
      onChange(next.start === null && next.end === null ? null : next);
    };
    return (
      <div style={{ flex: 1 }}>
        <DateWidget
          {...partProps(props, field, `${state.label}, ${label}`, valueAt(range, name), change)}
          onBlur={() => {}}
        />
      </div>
    );
  };
  return (
    <Frame {...props}>
      <Group gap={8} wrap="nowrap">
        {end('start', 'first day')}
        <Text c="dimmed">to</Text>
        {end('end', 'last day')}
      </Group>
    </Frame>
  );
}
