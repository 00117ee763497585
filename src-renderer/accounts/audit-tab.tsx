import { Button, Group, Stack } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { AUDIT_EVENTS } from '../../src-shared/operations/accounts';
import { useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { SearchBox } from '../parts/search-box';
import { Empty, Pending } from '../parts/states';
import { PlainTable } from './plain-table';

const PAGE = 100;

export function AuditTab(): ReactNode {
  const moment = useMoment();
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.slice(0, 200), 150);
  /** Where each page after the first begins. */
  const [marks, setMarks] = useState<number[]>([]);
  const query = useRead('audit.list', { search, before: marks.at(-1), limit: PAGE + 1 }, { keepPrevious: true });
  const entries = query.data?.slice(0, PAGE);
  const onSearch = (text: string): void => {
    setTyped(text);
    setMarks([]);
  };
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <SearchBox value={typed} onChange={onSearch} onLeave={() => {}} />
        <Button variant="default" ml="auto" disabled={marks.length === 0} onClick={() => setMarks(marks.slice(0, -1))}>
          Newer
        </Button>
        <Button
          variant="default"
          disabled={(query.data?.length ?? 0) <= PAGE}
          onClick={() => setMarks([...marks, entries?.at(-1)?.num ?? 0])}
        >
          Older
        </Button>
      </Group>
      {!entries && <Pending query={query} />}
      {entries?.length === 0 && <Empty icon={IconSearch} title="No entry matches" />}
      {entries && entries.length > 0 && (
        <PlainTable
          label="Audit log"
          columns={['When', 'Who', 'What', 'Details']}
          rows={entries.map(({ num, at, actor, event, detail }) => [
            num,
            ...[moment(at), actor, AUDIT_EVENTS[event]].map((text) => (
              <div key={text} style={{ width: 'max-content', maxWidth: 220 }}>
                {text}
              </div>
            )),
            detail,
          ])}
        />
      )}
    </Stack>
  );
}
