import { Button, CloseButton, Drawer, Group, NativeSelect, Paper, Select, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { type Field, typeOf } from '../../src-shared/fields/catalogue';
import { Unreadable } from '../../src-shared/fields/field-type';
import { readValue } from '../../src-shared/fields/values';
import {
  compileFilter,
  type Filter,
  operandField,
  operatorsFor,
  subjectOf,
  takesOperand,
} from '../../src-shared/filters/filter';
import { type Operator, OPERATOR_NAMES } from '../../src-shared/filters/operators';
import { captionIn } from '../../src-shared/profile/label';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { widgetOf } from '../widgets/catalogue';
import { KeyTypeSelect } from '../widgets/keys';
import { plainState } from '../widgets/widget';
import { useReturnFocus } from '../parts/use-return-focus';

/** The filters that can run now. One that is still being typed, or whose field has gone, is left out. */
export function usableFilters({ fields, context }: EntityView, filters: Filter[] = []): Filter[] {
  return filters.filter((filter) => {
    const field = fields.find(({ key }) => key === filter.field);
    const isBlank = takesOperand(filter.operator) && (filter.value ?? filter.to ?? null) === null;
    try {
      return (
        field !== undefined && !isBlank && filter.key?.name !== '' && Boolean(compileFilter(filter, field, context))
      );
    } catch {
      return false;
    }
  });
}

function startFilter(field: Field, key: Filter['key']): Filter {
  return { field: field.key, key, operator: operatorsFor(subjectOf(field, { key }))[0] ?? 'is_empty' };
}

interface RowProps {
  view: EntityView;
  field: Field;
  filter: Filter;
  onChange(filter: Filter): void;
}

function Operand({ view, field, filter, end, onChange }: RowProps & { end: 'value' | 'to' }): ReactNode {
  const input = operandField(subjectOf(field, filter));
  const { Widget } = widgetOf(input);
  const value = filter[end] ?? null;
  const read = readValue(value, input, view.context);
  const frame = {
    label: undefined,
    description: undefined,
    required: false,
    error: read instanceof Unreadable && read.message,
  };
  const endName = end === 'to' ? 'To' : 'From';
  const label = filter.operator === 'between' ? endName : 'Value';
  return (
    <Widget
      field={input}
      view={view}
      state={plainState(label)}
      value={value}
      frame={frame}
      placeholder={undefined}
      onBlur={() => {}}
      onChange={(typed) => onChange({ ...filter, [end]: typed })}
    />
  );
}

function FilterRow({ onRemove, ...props }: RowProps & { onRemove(): void }): ReactNode {
  const { view, field, filter, onChange } = props;
  const { key, operator } = filter;
  const name = captionIn(field.label, view.context.language);
  return (
    <Paper withBorder p="xs" role="group" aria-label={name} data-filter>
      <Stack gap={8}>
        <Group gap="xs" wrap="nowrap">
          <Text fw={600} flex={1} truncate>
            {name}
          </Text>
          <NativeSelect
            size="xs"
            aria-label="Operator"
            data={operatorsFor(subjectOf(field, filter)).map((value) => ({ value, label: OPERATOR_NAMES[value] }))}
            value={operator}
            onChange={(event) => onChange({ ...filter, operator: event.currentTarget.value as Operator })}
          />
          <CloseButton aria-label={`Remove the filter on ${name}`} onClick={onRemove} />
        </Group>
        {key && (
          <Group gap="xs" grow>
            <TextInput
              aria-label="Key name"
              placeholder="The key's name"
              value={key.name}
              onChange={(event) => onChange({ ...filter, key: { ...key, name: event.currentTarget.value } })}
            />
            <KeyTypeSelect type={key.type} onChange={(type) => onChange(startFilter(field, { ...key, type }))} />
          </Group>
        )}
        {takesOperand(operator) && (
          <Group gap="xs" grow align="flex-start">
            <Operand {...props} end="value" />
            {operator === 'between' && <Operand {...props} end="to" />}
          </Group>
        )}
      </Stack>
    </Paper>
  );
}

interface Props {
  view: EntityView;
  filters: Filter[];
  onChange(filters: Filter[]): void;
  onSave(): void;
  onClose(): void;
}

export function FilterDrawer({ view, filters, onChange, onSave, onClose }: Props): ReactNode {
  useReturnFocus();
  const label = useLabel();
  const fields = view.fields.filter((field) => !typeOf(field).valueless);
  const add = (key: string | null): void => {
    const field = fields.find((each) => each.key === key);
    if (!field) return;
    flushSync(() =>
      onChange([...filters, startFilter(field, field.type === 'keys' ? { name: '', type: 'text' } : undefined)]),
    );
    const added = [...document.querySelectorAll('[data-filter]')].at(-1);
    (added?.querySelector('input') ?? added?.querySelector('select'))?.focus();
  };
  return (
    <Drawer opened title="Filters" size={420} overlayProps={{ backgroundOpacity: 0.08 }} onClose={onClose}>
      <Stack gap="sm">
        {filters.length === 0 && <Text c="dimmed">The list shows the records that pass every filter.</Text>}
        {filters.map((filter, index) => {
          const field = fields.find(({ key }) => key === filter.field);
          return (
            field && (
              <FilterRow
                key={`${index} ${field.key}`}
                view={view}
                field={field}
                filter={filter}
                onChange={(changed) => onChange(filters.with(index, changed))}
                onRemove={() => onChange(filters.toSpliced(index, 1))}
              />
            )
          );
        })}
        <Select
          key={filters.length}
          aria-label="Add a filter"
          placeholder="Add a filter on…"
          searchable
          selectFirstOptionOnChange
          openOnFocus={false}
          data={fields.map((field) => ({ value: field.key, label: label(field.label) }))}
          value={null}
          onChange={add}
          data-autofocus
        />
        <Group gap="xs">
          <Button variant="default" size="xs" disabled={filters.length === 0} onClick={() => onChange([])}>
            Clear all
          </Button>
          <Button variant="default" size="xs" onClick={onSave}>
            Save as a view…
          </Button>
          <Button size="xs" ml="auto" onClick={onClose}>
            Done
          </Button>
        </Group>
      </Stack>
    </Drawer>
  );
}
