import { ActionIcon, Checkbox, Group, Input, Stack, TextInput } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { SortableList } from '../designer/sortable-list';
import classes from './designer.module.css';
import { idOf, revised } from './edits';
import { Measure } from './inputs';
import { PathSelect, type Reach } from './path-select';

type Item = { value: string; label?: string; share?: number; hideEmpty?: boolean };

interface Props {
  kind: 'field' | 'column';
  reach: Reach;
  most: number;
  items: Item[];
  onChange(items: Item[]): void;
}

/** The fields of a list, or the columns of a table. */
export function ItemsInput({ kind, reach, most, items, onChange }: Props): ReactNode {
  const nameOf = ({ value }: Item): string => reach.sources.nameOf(reach.source, value);
  const title = kind === 'field' ? 'Fields' : 'Columns';
  const row = (item: Item): ReactNode => {
    const set = (change: Partial<Item>): void =>
      onChange(items.map((each) => (each === item ? revised(item, change) : each)));
    const name = nameOf(item);
    return (
      <Stack gap={4} className={classes.item}>
        <Group gap={4} wrap="nowrap">
          <PathSelect
            size="xs"
            flex={1}
            aria-label={`Value of ${name}`}
            reach={reach}
            need="text"
            value={item.value}
            onChange={(value) => set({ value })}
          />
          <ActionIcon
            variant="subtle"
            color="gray"
            aria-label={`Remove ${name}`}
            onClick={() => onChange(items.filter((each) => each !== item))}
          >
            <IconX size={14} />
          </ActionIcon>
        </Group>
        <Group gap={6} wrap="nowrap">
          <TextInput
            size="xs"
            flex={1}
            dir="auto"
            maxLength={200}
            aria-label={`Label of ${name}`}
            placeholder="Another label"
            value={item.label ?? ''}
            onChange={({ target }) => set({ label: target.value || undefined })}
          />
          {kind === 'column' ? (
            <Measure
              compact
              label={`Relative width of ${name}`}
              range={[1, 20]}
              value={item.share ?? 1}
              onChange={(share) => set({ share })}
            />
          ) : (
            <Checkbox
              size="xs"
              label="Only if filled"
              checked={item.hideEmpty ?? false}
              onChange={({ target }) => set({ hideEmpty: target.checked || undefined })}
            />
          )}
        </Group>
      </Stack>
    );
  };
  return (
    <Input.Wrapper label={title} labelElement="div">
      <SortableList label={title} items={items} idOf={idOf} nameOf={nameOf} onReorder={onChange}>
        {row}
      </SortableList>
      {items.length < most && (
        <PathSelect
          size="xs"
          mt={6}
          aria-label={kind === 'column' ? 'Add a column' : 'Add a field'}
          placeholder={kind === 'column' ? 'Add a column…' : 'Add a field…'}
          reach={reach}
          need="text"
          value={null}
          onChange={(value) => onChange([...items, kind === 'column' ? { value, share: 2 } : { value }])}
        />
      )}
    </Input.Wrapper>
  );
}
