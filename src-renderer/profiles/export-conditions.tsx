import { Button, CloseButton, Group, Paper, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import {
  type BundleDetails,
  type BundleReference,
  needsHolder,
  REFERENCE_KINDS,
} from '../../src-shared/bundles/details';
import { humanise, term } from '../../src-shared/text/wording';

export const CODE_STYLES = { input: { fontFamily: 'var(--mantine-font-family-monospace)' } };

export interface DetailsProps {
  details: BundleDetails;
  change(change: Partial<BundleDetails>): void;
}

const WORDING = {
  requirement: {
    name: (number: number) => `Requirement ${number}`,
    remove: (number: number) => `Remove requirement ${number}`,
    add: 'Add a requirement',
  },
  reference: {
    name: (number: number) => `Reference ${number}`,
    remove: (number: number) => `Remove reference ${number}`,
    add: 'Add a reference',
  },
};

interface ItemsProps<T> {
  noun: keyof typeof WORDING;
  items: T[];
  blank: T;
  onChange(items: T[]): void;
  children(item: T, edit: (change: Partial<T>) => void): ReactNode;
}

function Items<T>({ noun, items, blank, onChange, children }: ItemsProps<T>): ReactNode {
  return (
    <>
      {items.map((item, index) => (
        <Paper key={index} withBorder p="xs" role="group" aria-label={WORDING[noun].name(index + 1)}>
          <Group align="start" wrap="nowrap" gap="xs">
            {children(item, (change) => onChange(items.with(index, { ...item, ...change })))}
            <CloseButton
              aria-label={WORDING[noun].remove(index + 1)}
              onClick={() => onChange(items.toSpliced(index, 1))}
            />
          </Group>
        </Paper>
      ))}
      <Group>
        <Button variant="default" leftSection={<IconPlus size={16} />} onClick={() => onChange([...items, blank])}>
          {WORDING[noun].add}
        </Button>
      </Group>
    </>
  );
}

export function Requirements({ details, change }: DetailsProps): ReactNode {
  return (
    <Stack gap="sm">
      <Text c="dimmed">These are checked in the other workspace, before anything is written.</Text>
      <TextInput
        label="Oldest Fieldstone version"
        placeholder="Any"
        w={220}
        value={details.minAppVersion}
        onChange={(event) => change({ minAppVersion: event.currentTarget.value })}
      />
      <Items
        noun="requirement"
        items={details.requirements}
        blank={{ test: '', message: '' }}
        onChange={(requirements) => change({ requirements })}
      >
        {({ test, message }, edit) => (
          <SimpleGrid cols={2} spacing="xs" flex={1}>
            <TextInput
              label="Test"
              required
              styles={CODE_STYLES}
              placeholder="count(${Person}) = 0"
              value={test}
              onChange={(event) => edit({ test: event.currentTarget.value })}
            />
            <TextInput
              label="Message if it fails"
              required
              value={message}
              onChange={(event) => edit({ message: event.currentTarget.value })}
            />
          </SimpleGrid>
        )}
      </Items>
    </Stack>
  );
}

function ReferenceInputs({
  reference,
  edit,
}: {
  reference: BundleReference;
  edit(change: Partial<BundleReference>): void;
}): ReactNode {
  const { name, kind } = reference;
  const optional = (
    setting: 'profile' | 'within' | 'key' | 'where' | 'message',
    label: string,
    placeholder?: string,
  ): ReactNode => (
    <TextInput
      label={label}
      placeholder={placeholder}
      styles={setting === 'where' ? CODE_STYLES : undefined}
      value={reference[setting] ?? ''}
      onChange={(event) => edit({ [setting]: event.currentTarget.value || undefined })}
    />
  );
  return (
    <SimpleGrid cols={3} spacing="xs" flex={1}>
      <TextInput
        label="Name"
        required
        placeholder="head_office"
        value={name}
        onChange={(event) => edit({ name: event.currentTarget.value })}
      />
      <Select
        label="Kind"
        allowDeselect={false}
        data={REFERENCE_KINDS.map((value) => ({ value, label: term(humanise(value)) }))}
        value={kind}
        onChange={(next) => next && edit({ kind: next, within: undefined, where: undefined })}
      />
      {kind !== 'profile' && optional('profile', 'In the profile', 'This one')}
      {needsHolder(kind) && optional('within', kind === 'option' ? 'In the lookup' : 'In the entity')}
      {optional('key', kind === 'record' ? 'Name, code or unique value' : 'Key or code')}
      {kind === 'record' && optional('where', 'Or an expression', "${name} = 'Head office'")}
      {optional('message', 'Message if it is missing')}
    </SimpleGrid>
  );
}

export function References({ details, change }: DetailsProps): ReactNode {
  return (
    <Stack gap="sm">
      <Text c="dimmed">
        Things that the other workspace must already have. Scripts and links can use what is found.
      </Text>
      <Items<BundleReference>
        noun="reference"
        items={details.references}
        blank={{ name: '', kind: 'record' }}
        onChange={(references) => change({ references })}
      >
        {(reference, edit) => <ReferenceInputs reference={reference} edit={edit} />}
      </Items>
    </Stack>
  );
}
