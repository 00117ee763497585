import { Badge, Button, Group, NativeSelect, Text, TextInput, Title, UnstyledButton } from '@mantine/core';
import { IconAlertCircle, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { proposeKey } from '../../src-shared/profile/names';
import { FormDialog } from '../parts/form-dialog';
import classes from './designer.module.css';
import type { Choice } from './settings/choices';

interface EntryProps {
  label: string;
  detail?: string;
  chosen: boolean;
  retired?: boolean;
  wrong?: boolean;
  onChoose(): void;
}

/** One line of the outline. */
export function Entry({ label, detail, chosen, retired, wrong, onChoose }: EntryProps): ReactNode {
  return (
    <UnstyledButton
      className={classes.entry}
      aria-current={chosen || undefined}
      data-retired={retired || undefined}
      onClick={onChoose}
    >
      <span>{label || 'No label'}</span>
      {wrong && <IconAlertCircle size={14} color="var(--mantine-color-error)" role="img" aria-label="has a mistake" />}
      <Text span size="xs" c="dimmed" flex="none" maw={84} truncate>
        {retired ? 'Retired' : detail}
      </Text>
    </UnstyledButton>
  );
}

const ADDED = {
  entity: { button: 'Add entity', title: 'New entity' },
  field: { button: 'Add field', title: 'New field' },
  section: { button: 'Add section', title: 'New section' },
  group: { button: 'Add field group', title: 'New field group' },
  lookup: { button: 'Add lookup', title: 'New lookup' },
};

interface AddProps {
  noun: keyof typeof ADDED;
  taken: string[];
  /** A second thing to choose, such as a field's type. */
  kinds?: { label: string; choices: Choice[] };
  onAdd(part: { key: string; label: string }, kind: string): void;
}

/** Asks for a label, and shows the key that it will get, since that never changes. */
export function AddButton({ noun, taken, kinds, onAdd }: AddProps): ReactNode {
  const [label, setLabel] = useState<string | null>(null);
  const [kind, setKind] = useState(kinds?.choices[0]?.value ?? '');
  const key = proposeKey(label ?? '', taken);
  const add = (): void => {
    onAdd({ key, label: label?.trim() ?? '' }, kind);
    setLabel(null);
  };
  return (
    <>
      <Button
        variant="subtle"
        size="compact-xs"
        flex="none"
        leftSection={<IconPlus size={12} />}
        aria-label={ADDED[noun].button}
        onClick={() => setLabel('')}
      >
        Add
      </Button>
      {label !== null && (
        <FormDialog
          title={ADDED[noun].title}
          action="Add"
          ready={label.trim() !== ''}
          onSubmit={add}
          onClose={() => setLabel(null)}
        >
          <TextInput
            label="Label"
            description={label.trim() ? `Its key will be ${key}, and never changes.` : 'It can be changed at any time.'}
            value={label}
            onChange={(event) => setLabel(event.currentTarget.value)}
            data-autofocus
          />
          {kinds && (
            <NativeSelect
              label={kinds.label}
              data={kinds.choices}
              value={kind}
              onChange={(event) => setKind(event.currentTarget.value)}
            />
          )}
        </FormDialog>
      )}
    </>
  );
}

export function OutlineHeading({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <Group justify="space-between" className={classes.heading}>
      <Title order={2} fz="xs" c="dimmed">
        {title}
      </Title>
      {children}
    </Group>
  );
}

/** The head of the settings panel: what the part is, its key, and what can be done with it. */
export function PanelHeading({
  noun,
  name,
  retired,
  children,
}: {
  noun: string;
  name: string;
  retired?: boolean;
  children?: ReactNode;
}): ReactNode {
  return (
    <Group gap={4} wrap="nowrap">
      <div style={{ flex: 1, minWidth: 0 }}>
        <Title order={2} size="h5">
          {noun} {retired && <Badge color="gray">Retired</Badge>}
        </Title>
        <Text size="xs" c="dimmed" truncate title={name}>
          Key: {name}
        </Text>
      </div>
      {children}
    </Group>
  );
}

export function PanelButton({ onClick, children }: { onClick(): void; children: string }): ReactNode {
  return (
    <Button variant="default" size="compact-xs" flex="none" onClick={onClick}>
      {children}
    </Button>
  );
}
