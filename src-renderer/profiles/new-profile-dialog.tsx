import { Button, Checkbox, CloseButton, Group, NativeSelect, Paper, Stack, TagsInput, TextInput } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { FIELD_TYPES, type TypeName } from '../../src-shared/fields/catalogue';
import { paths } from '../core/paths';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { definitionOf, type FieldOutline, isComplete, type ProfileOutline } from './outline';

type EntityOutline = ProfileOutline['entities'][number];

const OFFERED: TypeName[] = [
  'text',
  'long_text',
  'integer',
  'decimal',
  'currency',
  'percent',
  'yes_no',
  'date',
  'date_time',
  'choice',
  'multi_choice',
  'phone',
  'email',
  'address',
  'admin_unit',
  'photo',
  'file',
  'signature',
  'comments',
];
const BLANK_FIELD: FieldOutline = { label: '', type: 'text', required: false, options: null };
const BLANK_ENTITY: EntityOutline = { label: '', fields: [BLANK_FIELD] };

interface RowProps<T> {
  item: T;
  onChange(item: T): void;
  /** Absent for the only one. */
  onRemove: (() => void) | undefined;
}

function rowsOf<T>(items: T[], onChange: (items: T[]) => void): RowProps<T>[] {
  return items.map((item, index) => ({
    item,
    onChange: (changed) => onChange(items.with(index, changed)),
    onRemove: items.length > 1 ? () => onChange(items.toSpliced(index, 1)) : undefined,
  }));
}

function FieldRow({ item, onChange, onRemove }: RowProps<FieldOutline>): ReactNode {
  const retype = (type: TypeName): void =>
    onChange({ ...item, type, options: FIELD_TYPES[type].choices ? (item.options ?? []) : null });
  return (
    <>
      <Group gap="xs" wrap="nowrap">
        <TextInput
          flex={1}
          aria-label="Field"
          placeholder="Field, such as Full name"
          value={item.label}
          onChange={(event) => onChange({ ...item, label: event.currentTarget.value })}
        />
        <NativeSelect
          aria-label="Type"
          value={item.type}
          data={OFFERED.map((type) => ({ value: type, label: FIELD_TYPES[type].name }))}
          onChange={(event) => retype(event.currentTarget.value as TypeName)}
        />
        <Checkbox
          label="Required"
          checked={item.required}
          onChange={(event) => onChange({ ...item, required: event.currentTarget.checked })}
        />
        <CloseButton aria-label="Remove this field" disabled={!onRemove} onClick={onRemove} />
      </Group>
      {item.options && (
        <TagsInput
          ml="lg"
          aria-label="Options"
          placeholder="Type each option, and press Enter"
          value={item.options}
          onChange={(options) => onChange({ ...item, options })}
        />
      )}
    </>
  );
}

function EntityBox({ item, onChange, onRemove }: RowProps<EntityOutline>): ReactNode {
  return (
    <Paper withBorder p="sm">
      <Stack gap="xs">
        <Group gap="xs" align="flex-end">
          <TextInput
            flex={1}
            label="Entity"
            placeholder="What you record, such as Household"
            value={item.label}
            onChange={(event) => onChange({ ...item, label: event.currentTarget.value })}
          />
          {onRemove && <CloseButton mb={4} aria-label="Remove this entity" onClick={onRemove} />}
        </Group>
        {rowsOf(item.fields, (fields) => onChange({ ...item, fields })).map((row, index) => (
          <FieldRow key={index} {...row} />
        ))}
        <Button
          variant="subtle"
          size="compact-sm"
          mr="auto"
          leftSection={<IconPlus size={14} />}
          onClick={() => onChange({ ...item, fields: [...item.fields, BLANK_FIELD] })}
        >
          Add a field
        </Button>
      </Stack>
    </Paper>
  );
}

export function NewProfileDialog({ onClose }: { onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [outline, setOutline] = useState<ProfileOutline>({ label: '', entities: [BLANK_ENTITY] });
  const setEntities = (entities: EntityOutline[]): void => setOutline({ ...outline, entities });
  const create = useAct('profiles.create', {
    inline: true,
    onDone({ key }) {
      navigate(paths.profile(key));
      onClose();
    },
  });
  return (
    <FormDialog
      title="New profile"
      action="Create"
      size="lg"
      ready={isComplete(outline)}
      work={create}
      onSubmit={() => create.mutate({ definition: definitionOf(outline) })}
      onClose={onClose}
    >
      <TextInput
        label="Profile name"
        value={outline.label}
        onChange={(event) => setOutline({ ...outline, label: event.currentTarget.value })}
        data-autofocus
      />
      {rowsOf(outline.entities, setEntities).map((row, index) => (
        <EntityBox key={index} {...row} />
      ))}
      <Button
        variant="subtle"
        size="compact-sm"
        mr="auto"
        leftSection={<IconPlus size={14} />}
        onClick={() => setEntities([...outline.entities, BLANK_ENTITY])}
      >
        Add an entity
      </Button>
    </FormDialog>
  );
}
