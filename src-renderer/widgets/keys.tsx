import { Button, CloseButton, NativeSelect, TextInput, Tooltip } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { KEY_TYPE_NAMES, KEY_TYPES, keyEntries, type KeyEntry, type KeyType } from '../../src-shared/fields/keys';
import { DateWidget } from './date';
import { Frame } from './frame';
import { NumberWidget } from './number';
import { TextWidget } from './text';
import { partProps, type PropsOf, type WidgetProps } from './widget';
import classes from './widgets.module.css';
import { YesNoWidget } from './yes-no';

const INPUTS: Record<KeyType, (props: WidgetProps<{ type: string; min?: string }>) => ReactNode> = {
  text: TextWidget,
  yes_no: YesNoWidget,
  date: DateWidget,
  integer: NumberWidget,
  amount: NumberWidget,
};

export function KeyTypeSelect({ type, onChange }: { type: KeyType; onChange(type: KeyType): void }): ReactNode {
  const data = KEY_TYPES.map((value) => ({ value, label: KEY_TYPE_NAMES[value] }));
  return (
    <NativeSelect
      aria-label="Key type"
      data={data}
      value={type}
      onChange={(event) => onChange(event.currentTarget.value as KeyType)}
    />
  );
}

export function KeysWidget(props: PropsOf<'keys'>): ReactNode {
  const { value, state, frame, onChange } = props;
  const entries = keyEntries(value) ?? [];
  const set = (next: KeyEntry[]): void => onChange(next.length > 0 ? next : null);
  return (
    <Frame {...props} frame={{ ...frame, label: entries.length > 0 && frame.label }}>
      {entries.map((entry, index) => {
        const change = (part: Partial<KeyEntry>): void => set(entries.with(index, { ...entry, ...part }));
        const Input = INPUTS[entry.type];
        return (
          <div key={index} className={classes.key}>
            <TextInput
              aria-label="Key name"
              placeholder="Name"
              autoFocus={entry.name === '' && entry.value === null}
              value={entry.name}
              onChange={(event) => change({ name: event.currentTarget.value })}
            />
            <KeyTypeSelect type={entry.type} onChange={(type) => change({ type })} />
            <Input
              {...partProps(props, { type: entry.type }, 'Key value', entry.value, (typed) => change({ value: typed }))}
              onBlur={() => {}}
            />
            <CloseButton aria-label={`Remove the key ${entry.name}`} onClick={() => set(entries.toSpliced(index, 1))} />
          </div>
        );
      })}
      {state.enabled && (
        <Tooltip label="A key is a name and a value of your own, for what the form has no field for.">
          <Button
            variant="subtle"
            color="gray"
            size="compact-xs"
            leftSection={<IconPlus size={12} />}
            onClick={() => set([...entries, { name: '', type: 'text', value: null }])}
          >
            Add a key
          </Button>
        </Tooltip>
      )}
    </Frame>
  );
}
