import { Badge, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { isolated } from '../../src-shared/language/direction';
import type { PreviewColumn, PreviewRow, RowProblem } from '../../src-shared/operations/imports';
import type { EntityView } from '../core/entity-view';
import classes from './import.module.css';
import { targetsOf } from './targets';

/** The column says it already. French has a space before the colon, and a right-to-left label has marks around it. */
function withoutLabel(message: string, label: string | undefined): string {
  const start = label && [label, isolated(label)].find((each) => message.startsWith(each));
  const rest = start ? /^\s?: (.*)$/s.exec(message.slice(start.length)) : null;
  return rest?.[1] ?? message;
}

const OUTCOMES: Record<PreviewRow['outcome'], [name: string, colour: string]> = {
  created: ['New', 'pine'],
  updated: ['To update', 'blue'],
  unchanged: ['No change', 'gray'],
  alreadyImported: ['Imported before', 'gray'],
  rejected: ['Rejected', 'red'],
};

interface Props {
  view: EntityView;
  columns: PreviewColumn[];
  rows: PreviewRow[];
  problems: RowProblem[];
}

/** The file's own cells, with each problem on the cell that it is about. */
export function PreviewGrid({ view, columns, rows, problems }: Props): ReactNode {
  const names = new Map(targetsOf(view).map(({ value, label }) => [value, label]));
  // In a wide file, a problem could lie far out of sight.
  const faulty = new Set(
    rows.every(({ outcome }) => outcome === 'rejected') ? problems.map(({ column }) => column) : [],
  );
  const ordered = columns
    .map((column, index) => ({ ...column, index }))
    .toSorted((a, b) => Number(faulty.has(b.name)) - Number(faulty.has(a.name)));
  const said = (row: number, column: string | null, label = ''): ReactNode[] =>
    problems
      .filter((problem) => problem.row === row && problem.column === column)
      .map(({ message }, index) => (
        <div key={index} className={classes.problem}>
          {withoutLabel(message, label)}
        </div>
      ));
  return (
    <div className={classes.grid} tabIndex={0} role="region" aria-label="Rows of the file">
      <Table stickyHeader withColumnBorders verticalSpacing={4}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={50}>Row</Table.Th>
            <Table.Th>Result</Table.Th>
            {ordered.map(({ name, target, use }) => (
              <Table.Th key={name}>
                <div className={classes.value}>{name}</div>
                <Text size="xs" c="dimmed" className={classes.value}>
                  {names.get(target ?? '') ?? use ?? 'Left out'}
                </Text>
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map(({ row, cells, outcome }) => (
            <Table.Tr key={row}>
              <Table.Th scope="row" fw={400} c="dimmed">
                {row}
              </Table.Th>
              <Table.Td>
                <Badge color={OUTCOMES[outcome][1]} miw="max-content">
                  {OUTCOMES[outcome][0]}
                </Badge>
                {said(row, null)}
              </Table.Td>
              {ordered.map(({ name, target, use, index }) => {
                const messages = outcome === 'rejected' ? said(row, name, names.get(target ?? '')) : [];
                return (
                  <Table.Td
                    key={name}
                    data-problem={messages.length > 0 || undefined}
                    data-unused={(target === null && use === undefined) || undefined}
                  >
                    <div className={classes.value} dir="auto">
                      {cells[index]}
                    </div>
                    {messages}
                  </Table.Td>
                );
              })}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
