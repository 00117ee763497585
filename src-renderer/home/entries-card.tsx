import { Checkbox, Group, SegmentedControl, Select, Text, Title } from '@mantine/core';
import { IconCalendarStats } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { localDate } from '../../src-shared/fields/calendar';
import type { Bar, Entries } from '../../src-shared/operations/review';
import { counted } from '../../src-shared/text/wording';
import { BarChart } from '../charts/bar-chart';
import { ColumnChart } from '../charts/column-chart';
import { ChartOrTable, CountTable } from '../charts/count-table';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { Card } from './card';

const PERIODS = [7, 30, 90];
const EVERYONE = null;

const sumOf = (entries: Entries[]): number => entries.reduce((sum, { count }) => sum + count, 0);

/** The last `count` days, ending with today. */
function lastDays(count: number): Date[] {
  const now = new Date();
  return Array.from(
    { length: count },
    (_day, index) => new Date(now.getFullYear(), now.getMonth(), now.getDate() - count + 1 + index, 12),
  );
}

function perOfficer(entries: Entries[]): Bar[] {
  return [...new Set(entries.map(({ author }) => author))]
    .map((label) => ({ label, count: sumOf(entries.filter(({ author }) => author === label)) }))
    .toSorted((a, b) => b.count - a.count);
}

/** How many records were entered on each day, and by whom. */
export function EntriesCard({ profile }: { profile: string }): ReactNode {
  const [period, setPeriod] = useState(30);
  const [asTable, setAsTable] = useState(false);
  const [wantsImports, setWantsImports] = useState<boolean>();
  const [chosenOfficer, setOfficer] = useState<string | null>(EVERYONE);
  const days = lastDays(period);
  const query = useRead('review.entries', { profile, since: days.map(localDate)[0] ?? '' }, { keepPrevious: true });
  const all = query.data ?? [];
  // One import would dwarf a month's work in the field.
  const withImports = wantsImports ?? all.every(({ imported }) => imported);
  const entries = all.filter(({ imported }) => withImports || !imported);
  const officers = perOfficer(entries);
  const officer = officers.find(({ label }) => label === chosenOfficer)?.label ?? EVERYONE;
  const own = entries.filter(({ author }) => officer === EVERYONE || author === officer);
  const perDay = days.map((date) => ({
    label: date.toLocaleDateString(undefined, { day: 'numeric', month: 'short' }),
    count: sumOf(own.filter(({ day }) => day === localDate(date))),
  }));
  const controls = (
    <Group gap="xs">
      <SegmentedControl
        size="xs"
        aria-label="Period"
        data={PERIODS.map((count) => ({ value: String(count), label: `${count} days` }))}
        value={String(period)}
        onChange={(chosen) => setPeriod(Number(chosen))}
      />
      <ChartOrTable asTable={asTable} onChange={setAsTable} />
    </Group>
  );

  return (
    <Card title="Entries" aside={controls}>
      {!query.data && <Pending query={query} />}
      {all.length > 0 && (
        <Group gap="sm" mb="sm" mih={30}>
          <Text c="dimmed" flex={1}>
            {counted(sumOf(own), 'new record')}, {(perDay.at(-1)?.count ?? 0).toLocaleString()} today
          </Text>
          {all.some(({ imported }) => imported) && (
            <Checkbox
              size="xs"
              label="With imports"
              checked={withImports}
              onChange={(event) => setWantsImports(event.currentTarget.checked)}
            />
          )}
          {officers.length > 1 && (
            <Select
              size="xs"
              w={170}
              aria-label="Officer"
              data={[{ value: '', label: 'All officers' }, ...officers.map(({ label }) => ({ value: label, label }))]}
              value={officer ?? ''}
              onChange={(chosen) => setOfficer(chosen || EVERYONE)}
            />
          )}
        </Group>
      )}
      {query.data && entries.length === 0 && (
        <Empty
          icon={IconCalendarStats}
          title={`No entries in the last ${period} days`}
          text="New records are counted here, by day and by officer."
        />
      )}
      {entries.length > 0 && (
        <>
          {asTable ? (
            <CountTable
              name="Entries per day"
              heading="Day"
              bars={perDay.filter(({ count }) => count > 0).toReversed()}
            />
          ) : (
            <ColumnChart name="Entries per day" bars={perDay} />
          )}
          <Title order={3} size="h5" mt="lg" mb="xs">
            By officer
          </Title>
          {asTable ? (
            <CountTable name="Entries per officer" heading="Officer" bars={officers} total={sumOf(entries)} />
          ) : (
            <BarChart name="Entries per officer" bars={officers} total={sumOf(entries)} />
          )}
        </>
      )}
    </Card>
  );
}
