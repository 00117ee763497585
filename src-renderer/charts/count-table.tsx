import { SegmentedControl, Table } from '@mantine/core';
import type { ReactNode } from 'react';
import { type ChartProps, shareText } from './bar-chart';
import classes from './charts.module.css';

/** What a chart shows, as a table. */
export function CountTable({ name, heading, bars, total }: ChartProps & { heading: string }): ReactNode {
  return (
    <div className={classes.table} tabIndex={0} role="group" aria-label={name}>
      <Table stickyHeader verticalSpacing={4} aria-label={name}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>{heading}</Table.Th>
            <Table.Th ta="right">Records</Table.Th>
            {total !== undefined && <Table.Th ta="right">Percent</Table.Th>}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {bars.map(({ label, count }, index) => (
            <Table.Tr key={index}>
              <Table.Th scope="row" fw={400}>
                <bdi>{label}</bdi>
              </Table.Th>
              <Table.Td ta="right">{count.toLocaleString()}</Table.Td>
              {total !== undefined && <Table.Td ta="right">{shareText(count, total)}</Table.Td>}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

export function ChartOrTable({ asTable, onChange }: { asTable: boolean; onChange(asTable: boolean): void }): ReactNode {
  return (
    <SegmentedControl
      size="xs"
      aria-label="Show as"
      data={[
        { value: 'chart', label: 'Chart' },
        { value: 'table', label: 'Table' },
      ]}
      value={asTable ? 'table' : 'chart'}
      onChange={(chosen) => onChange(chosen === 'table')}
    />
  );
}
