import { Alert, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { EntityView } from '../core/entity-view';
import { useRead } from '../core/queries';
import { ErrorNote, Loading } from '../parts/states';

const TITLE = 'What differs on a phone';

/** What an XLSForm cannot express of an entity. */
export function PhoneNotes({ where }: Pick<EntityView, 'where'>): ReactNode {
  const { data: notes, error } = useRead('exports.xlsformNotes', where);
  if (!notes) return error ? <ErrorNote error={error} /> : <Loading />;
  if (notes.length === 0) return <Alert color="green">Every field and rule of this form carries over.</Alert>;
  return (
    <div>
      <Text fw={500}>{TITLE}</Text>
      <Text size="xs" c="dimmed" mb={6}>
        The rest carries over. The workbook’s last sheet has this list too.
      </Text>
      <div tabIndex={0} role="region" aria-label={TITLE} style={{ maxHeight: 250, overflowY: 'auto' }}>
        <Table verticalSpacing={4} withTableBorder fz="xs">
          <Table.Tbody>
            {notes.map(({ place, message }) => (
              <Table.Tr key={`${place} ${message}`}>
                <Table.Th scope="row" w="28%" fw={500} style={{ overflowWrap: 'anywhere', verticalAlign: 'top' }}>
                  {place}
                </Table.Th>
                <Table.Td>{message}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
    </div>
  );
}
