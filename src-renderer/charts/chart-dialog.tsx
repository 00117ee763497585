import { Group, Modal, Select, Stack, Text } from '@mantine/core';
import { IconChartBar } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { isChartable } from '../../src-shared/charts/chartable';
import type { Field } from '../../src-shared/fields/catalogue';
import type { ListQuery } from '../../src-shared/operations/records';
import type { Bar, Distribution } from '../../src-shared/operations/review';
import { counted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { useReturnFocus } from '../parts/use-return-focus';
import { BarChart } from './bar-chart';
import { ChartOrTable, CountTable } from './count-table';

const MOST_BARS = 24;
const MOST_ROWS = 1000;

/** The field that each list was last charted by. */
const lastFields = new Map<string, string>();

export const chartedFields = ({ fields }: EntityView): Field[] => fields.filter(isChartable);

/** The first `limit`, of which the last stands for all the rest. */
function atMost(limit: number, bars: Bar[]): Bar[] {
  if (bars.length <= limit) return bars;
  const rest = bars.slice(limit - 1);
  const count = rest.reduce((sum, bar) => sum + bar.count, 0);
  return [...bars.slice(0, limit - 1), { label: counted(rest.length, 'other'), count }];
}

function Spread({ label, spread, asTable }: { label: string; spread: Distribution; asTable: boolean }): ReactNode {
  const { records, empty, unreadable, bars, figures } = spread;
  const total = records - empty - unreadable;
  if (total === 0) {
    const text = records === 0 ? 'The list has no records.' : `No record in the list has a value for ${label}.`;
    return <Empty icon={IconChartBar} title="Nothing to chart" text={text} />;
  }
  const name = `Records by ${label}`;
  const notes = [
    `${counted(total, 'record')} with a value.`,
    empty > 0 && `${counted(empty, 'is', 'are')} empty.`,
    unreadable > 0 && `${counted(unreadable, 'has', 'have')} a value from before the field was changed.`,
    bars.reduce((sum, { count }) => sum + count, 0) > total && 'A record can count in several bars.',
  ];
  return (
    <>
      {figures && (
        <Group component="dl" gap="xl" m={0}>
          {figures.map((figure) => (
            <div key={figure.label}>
              <Text component="dt" size="xs" c="dimmed">
                {figure.label}
              </Text>
              <Text component="dd" fw={600}>
                {figure.text}
              </Text>
            </div>
          ))}
        </Group>
      )}
      {asTable ? (
        <CountTable name={name} heading={label} bars={atMost(MOST_ROWS, bars)} total={total} />
      ) : (
        <BarChart name={name} bars={atMost(MOST_BARS, bars)} total={total} />
      )}
      <Text size="xs" c="dimmed" role="status">
        {notes.filter(Boolean).join(' ')}
      </Text>
    </>
  );
}

interface Props {
  view: EntityView;
  query: ListQuery;
  /** The list shows only some of the entity's records. */
  narrowed: boolean;
  onClose(): void;
}

/** How a choice or a number is spread over the records of a list. */
export function ChartDialog({ view, query, narrowed, onClose }: Props): ReactNode {
  useReturnFocus();
  const label = useLabel();
  const fields = chartedFields(view);
  const [key, setKey] = useState(lastFields.get(paths.list(view.where)));
  const [asTable, setAsTable] = useState(false);
  const field = fields.find((each) => each.key === key) ?? fields[0];
  const spread = useRead('review.chart', { ...view.where, field: field?.key ?? '', query });
  const choose = (chosen: string | null): void => {
    if (chosen === null) return;
    lastFields.set(paths.list(view.where), chosen);
    setKey(chosen);
  };
  return (
    <Modal
      opened
      centered={false}
      size={760}
      title={`Chart of ${view.label}${narrowed ? ', as filtered' : ''}`}
      onClose={onClose}
    >
      <Stack gap="md">
        <Group justify="space-between" align="flex-end">
          <Select
            label="Field"
            w={340}
            searchable={fields.length > 8}
            data={fields.map((each) => ({ value: each.key, label: label(each.label) }))}
            value={field?.key}
            onChange={choose}
            data-autofocus
          />
          <ChartOrTable asTable={asTable} onChange={setAsTable} />
        </Group>
        {spread.data ? (
          <Spread label={label(field?.label)} spread={spread.data} asTable={asTable} />
        ) : (
          <Pending query={spread} />
        )}
      </Stack>
    </Modal>
  );
}
