import { Button, Checkbox, Group, SegmentedControl, Select, Stack, Table, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import {
  DEFAULT_RIGHTS,
  entityPath,
  GENERAL_RIGHTS,
  type GeneralRight,
  RECORD_RIGHTS,
  type RecordRight,
  type Rights,
  type Role,
  ROLE_NAMES,
  ROLES,
} from '../../src-shared/accounts/rights';
import { sameJson } from '../../src-shared/json';
import { holderOf, isActive } from '../../src-shared/profile/profile';
import { humanise, term } from '../../src-shared/text/wording';
import { useAppState, useLabel } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { toast } from '../parts/toast';

/** Every other right brings the right to view, and goes with it. */
function toggled(held: RecordRight[], right: RecordRight): RecordRight[] {
  if (held.includes(right)) return right === 'view' ? [] : held.filter((each) => each !== right);
  return RECORD_RIGHTS.filter((each) => each === 'view' || each === right || held.includes(each));
}

function RecordRights({ rights, onChange }: { rights: Rights; onChange(rights: Rights): void }): ReactNode {
  const label = useLabel();
  const profiles = useRead('profiles.list', {}).data ?? [];
  const [chosen, setChosen] = useState(useAppState().settings.profile);
  const key = profiles.find((each) => each.key === chosen)?.key ?? profiles[0]?.key;
  const profile = useRead('profiles.get', { profile: key ?? '' }, { enabled: key !== undefined }).data?.profile;
  const row = (
    name: string,
    held: RecordRight[],
    change: (next: RecordRight[]) => void,
    aside?: ReactNode,
  ): ReactNode => (
    <>
      <Table.Th scope="row" fw={aside === undefined ? 600 : 400}>
        {name}
      </Table.Th>
      {RECORD_RIGHTS.map((right) => (
        <Table.Td key={right}>
          <Checkbox
            aria-label={`${term(humanise(right))}: ${name}`}
            checked={held.includes(right)}
            onChange={() => change(toggled(held, right))}
          />
        </Table.Td>
      ))}
      <Table.Td w={130} c="dimmed" fz="xs">
        {aside}
      </Table.Td>
    </>
  );
  const setOwn = (path: string, next: RecordRight[]): void => {
    const { [path]: _old, ...others } = rights.entities;
    onChange({ ...rights, entities: sameJson(next, rights.records) ? others : { ...others, [path]: next } });
  };
  return (
    <Stack gap={6} flex={1}>
      <Group justify="space-between">
        <Title order={2} size="h5">
          Records
        </Title>
        {profiles.length > 1 && (
          <Select
            size="xs"
            aria-label="Profile"
            data={profiles.map((each) => ({ value: each.key, label: label(each.label) }))}
            value={key}
            onChange={setChosen}
          />
        )}
      </Group>
      <Table verticalSpacing={5}>
        <Table.Thead>
          <Table.Tr>
            {['Entity', ...RECORD_RIGHTS, 'Set by'].map((name) => (
              <Table.Th key={name}>{term(humanise(name))}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <Table.Tr bg="var(--panel)">
            {row('Any entity', rights.records, (records) => onChange({ ...rights, records }))}
          </Table.Tr>
          {profile?.entities
            .filter(
              (entity) =>
                isActive(entity) &&
                !holderOf(profile, entity.key) &&
                !profile.tenure?.attributes?.some((each) => each.entity === entity.key),
            )
            .map((entity) => {
              const path = entityPath(profile.key, entity.key);
              const own = rights.entities[path];
              return (
                <Table.Tr key={path}>
                  {row(
                    label(entity.label),
                    own ?? rights.records,
                    (next) => setOwn(path, next),
                    own ? 'Its own row' : 'Any entity',
                  )}
                </Table.Tr>
              );
            })}
        </Table.Tbody>
      </Table>
    </Stack>
  );
}

export function RolesTab(): ReactNode {
  const query = useRead('roles.list', {});
  const [role, setRole] = useState<Role>('officer');
  const [edits, setEdits] = useState<Partial<Record<Role, Rights>>>({});
  const save = useAct('roles.set', {
    onDone: (_result, saved) =>
      toast({ level: 'success', message: `Saved the rights of the role ${ROLE_NAMES[saved.role]}.` }),
  });
  if (!query.data) return <Pending query={query} />;
  const stored = query.data;
  const isEdited = (each: Role): boolean => !sameJson(edits[each] ?? stored[each], stored[each]);
  const rights = edits[role] ?? stored[role];
  const change = (next: Rights): void => setEdits({ ...edits, [role]: next });
  return (
    <Stack gap="md">
      <Group gap="xs">
        <SegmentedControl
          aria-label="Role"
          data={ROLES.filter((each) => each !== 'admin').map((value) => ({
            value,
            label: ROLE_NAMES[value] + (isEdited(value) ? ' (not saved)' : ''),
          }))}
          value={role}
          onChange={(next) => setRole(next as Role)}
        />
        <Text c="dimmed" flex={1}>
          An administrator has every right.
        </Text>
        <Button
          variant="default"
          disabled={sameJson(rights, DEFAULT_RIGHTS[role])}
          onClick={() => change(DEFAULT_RIGHTS[role])}
        >
          Use the defaults
        </Button>
        <Button disabled={!isEdited(role)} loading={save.isPending} onClick={() => save.mutate({ role, rights })}>
          Save
        </Button>
      </Group>
      <Group align="flex-start" gap={40} wrap="nowrap">
        <RecordRights rights={rights} onChange={change} />
        <Checkbox.Group
          label="Other rights"
          labelProps={{ fw: 600, mb: 8 }}
          w={200}
          value={rights.general}
          onChange={(general) =>
            change({
              ...rights,
              general: Object.keys(GENERAL_RIGHTS).filter((right) =>
                general.includes(right as GeneralRight),
              ) as GeneralRight[],
            })
          }
        >
          <Stack gap="sm">
            {Object.entries(GENERAL_RIGHTS).map(([right, phrase]) => (
              <Checkbox key={right} value={right} label={humanise(phrase)} />
            ))}
          </Stack>
        </Checkbox.Group>
      </Group>
    </Stack>
  );
}
