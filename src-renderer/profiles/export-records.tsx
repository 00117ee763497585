import { Checkbox, Group, MultiSelect, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { OutputOf } from '../../src-shared/operations/table';
import { counted } from '../../src-shared/text/wording';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';
import type { DetailsProps } from './export-conditions';

const OFFERED = 200;

interface PickerProps {
  where: InEntity;
  label: string;
  ids: string[];
  onChange(ids: string[]): void;
}

function RecordPicker({ where, label, ids, onChange }: PickerProps): ReactNode {
  const [search, setSearch] = useState('');
  const [picked, setPicked] = useState(new Map<string, string>());
  const page = { ...where, columns: [], offset: 0, limit: OFFERED };
  const first = useRead('records.list', { ...page, search: '' }).data?.rows ?? [];
  const found = useRead('records.list', { ...page, search }, { keepPrevious: true }).data?.rows ?? [];
  const titles = new Map([...picked, ...[...first, ...found].map(({ id, title }) => [id, title] as const)]);
  const offered = new Set([...ids, ...found.map(({ id }) => id)]);
  return (
    <MultiSelect
      aria-label={`Which ${label} records`}
      placeholder={ids.length === 0 ? 'All of them, or choose some' : undefined}
      flex={1}
      searchable
      clearable
      hidePickedOptions
      // The core has searched already, and in more than the titles.
      filter={({ options }) => options}
      data={[...offered].map((id) => ({ value: id, label: titles.get(id) ?? 'A record chosen earlier' }))}
      searchValue={search}
      onSearchChange={setSearch}
      value={ids}
      onChange={(chosen) => {
        setPicked(titles);
        onChange(chosen);
      }}
    />
  );
}

type Props = DetailsProps & { profile: string; entities: OutputOf<'profiles.bundle'>['entities'] };

export function RecordChoices({ details, change, profile, entities }: Props): ReactNode {
  return (
    <Stack gap="xs">
      <Text c="dimmed">
        Whoever gets the file can read these records and their attachments. Secret fields stay behind.
      </Text>
      {entities.map(({ key, label, records }) => {
        const choices = details.records.filter(({ entity }) => entity === key);
        const others = details.records.filter(({ entity }) => entity !== key);
        const choose = (ids: string[]): void =>
          change({ records: [...others, { entity: key, ...(ids.length > 0 && { ids }) }] });
        return (
          <Group key={key} wrap="nowrap" mih={36}>
            <Checkbox
              w={240}
              label={label}
              description={counted(records, 'record')}
              checked={choices.length > 0}
              onChange={(event) => (event.currentTarget.checked ? choose([]) : change({ records: others }))}
            />
            {choices.length > 0 && (
              <RecordPicker
                where={{ profile, entity: key }}
                label={label}
                ids={choices.flatMap(({ ids = [] }) => ids)}
                onChange={choose}
              />
            )}
          </Group>
        );
      })}
    </Stack>
  );
}
