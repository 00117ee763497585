import { Table, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';

/** A column with no name holds the buttons of each row. */
export function PlainTable({
  label,
  columns,
  rows,
}: {
  label: string;
  columns: string[];
  rows: [key: string | number, ...cells: ReactNode[]][];
}): ReactNode {
  return (
    <Table aria-label={label} verticalSpacing={5} tabularNums>
      <Table.Thead>
        <Table.Tr>
          {columns.map((name) => (
            <Table.Th key={name}>{name || <VisuallyHidden>Actions</VisuallyHidden>}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {rows.map(([key, ...cells]) => (
          <Table.Tr key={key}>
            {cells.map((cell, index) => (
              <Table.Td
                key={columns[index]}
                ta={columns[index] === '' ? 'right' : undefined}
                style={{ overflowWrap: 'break-word' }}
              >
                {cell}
              </Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
