import { Button, Checkbox, Popover, Stack } from '@mantine/core';
import { IconColumns3 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { sectionsAround } from '../../src-shared/profile/profile';
import { updateSettings, useAppState, useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import type { Subtype } from '../core/subtypes';
import type { ListControl } from './list-state';

const DEFAULT_COLUMNS = 6;

export interface Columns {
  offered: Field[];
  shown: Field[];
  choose(keys: string[]): void;
}

export function useColumns(
  { fields, where, entity }: EntityView,
  list: ListControl,
  subtype: Subtype | undefined,
): Columns {
  const { columns } = useAppState().settings;
  const id = [where.profile, where.entity, ...(subtype ? [subtype.code] : [])].join('/');
  const applies = (field: Field): boolean =>
    !subtype ||
    [field, ...sectionsAround(entity, field.section)].every(({ subtypes }) => subtypes?.includes(subtype.code) ?? true);
  const offered = fields.filter((field) => !typeOf(field).valueless && !typeOf(field).secret && applies(field));
  const named = (keys: string[] = []): Field[] =>
    keys.flatMap((key) => offered.find((field) => field.key === key) ?? []);
  const plain = offered.filter(
    (field) =>
      field.type !== 'keys' && field.mode !== 'hidden' && (subtype ? field.key !== subtype.field : !field.subtypes),
  );
  const best = plain
    .toSorted((a, b) => Number(typeOf(a).bulky ?? false) - Number(typeOf(b).bulky ?? false))
    .slice(0, DEFAULT_COLUMNS);
  const candidates = [
    named(list.state.columns),
    named(columns[id]),
    subtype ? [] : named(entity.columns),
    plain.filter((field) => best.includes(field)),
  ];
  return {
    offered,
    shown: candidates.find((each) => each.length > 0) ?? offered.slice(0, 1),
    // While a saved view is shown, its columns are its own.
    choose: (keys) =>
      list.state.columns ? list.change({ columns: keys }) : updateSettings({ columns: { ...columns, [id]: keys } }),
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
