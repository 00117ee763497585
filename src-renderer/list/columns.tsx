import { Button, Checkbox, Popover, Stack } from '@mantine/core';
import { IconColumns3 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { updateSettings, useAppState, useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';

const DEFAULT_COLUMNS = 6;

export interface Columns {
  offered: Field[];
  shown: Field[];
  choose(keys: string[]): void;
}

export function useColumns({ fields, where }: EntityView): Columns {
  const { columns } = useAppState().settings;
  const id = `${where.profile}/${where.entity}`;
  const offered = fields.filter((field) => !typeOf(field).definitionOnly);
  const chosen = offered.filter((field) => columns[id]?.includes(field.key));
  return {
    offered,
    shown: chosen.length > 0 ? chosen : offered.slice(0, DEFAULT_COLUMNS),
    choose: (keys) => updateSettings({ columns: { ...columns, [id]: keys } }),
  };
}

export function ColumnChooser({ offered, shown, choose }: Columns): ReactNode {
  const label = useLabel();
  return (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" leftSection={<IconColumns3 size={16} />}>
          Columns
        </Button>
      </Popover.Target>
      <Popover.Dropdown mah="70vh" style={{ overflowY: 'auto' }}>
        <Checkbox.Group
          aria-label="Columns"
          value={shown.map((field) => field.key)}
          onChange={(keys) => keys.length > 0 && choose(keys)}
        >
          <Stack gap={8}>
            {offered.map((field) => (
              <Checkbox key={field.key} value={field.key} label={label(field.label)} />
            ))}
          </Stack>
        </Checkbox.Group>
      </Popover.Dropdown>
    </Popover>
  );
}
