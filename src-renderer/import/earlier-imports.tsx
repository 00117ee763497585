import { Badge, Button, Table, Title, VisuallyHidden } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { EarlierImport } from '../../src-shared/operations/imports';
import type { Profile } from '../../src-shared/profile/profile';
import { useLabel, useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { ErrorNote } from '../parts/states';
import { UndoDialog } from './undo-dialog';

export function EarlierImports({ profile }: { profile: Profile }): ReactNode {
  const label = useLabel();
  const moment = useMoment();
  const { data: all = [], error } = useRead('imports.list', { profile: profile.key });
  const [undoing, setUndoing] = useState<EarlierImport | null>(null);
  if (all.length === 0) return <ErrorNote error={error} />;
  return (
    <section>
      <Title order={2} size="h5" mt="md" mb={6}>
        Earlier imports
      </Title>
      <Table verticalSpacing={4} tabularNums>
        <Table.Thead>
          <Table.Tr>
            {['When', 'File', 'Into', 'By'].map((name) => (
              <Table.Th key={name}>{name}</Table.Th>
            ))}
            {['Created', 'Updated', 'Rejected'].map((name) => (
              <Table.Th key={name} ta="right">
                {name}
              </Table.Th>
            ))}
            <Table.Th>
              <VisuallyHidden>Undo</VisuallyHidden>
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {all.map((each) => (
            <Table.Tr key={each.id}>
              <Table.Td style={{ whiteSpace: 'nowrap' }}>{moment(each.at)}</Table.Td>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>{each.fileName}</Table.Td>
              <Table.Td>{label(profile.entities.find(({ key }) => key === each.entity)?.label)}</Table.Td>
              <Table.Td>{each.author}</Table.Td>
              {[each.created, each.updated, each.rejected].map((count, index) => (
                <Table.Td key={index} ta="right">
                  {count.toLocaleString()}
                </Table.Td>
              ))}
              <Table.Td ta="right" w={90}>
                {each.undone ? (
                  <Badge color="gray">Undone</Badge>
                ) : (
                  <Button
                    variant="subtle"
                    size="compact-sm"
                    aria-label={`Undo ${each.fileName}`}
                    onClick={() => setUndoing(each)}
                  >
                    Undo
                  </Button>
                )}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {undoing && <UndoDialog {...undoing} onClose={() => setUndoing(null)} />}
    </section>
  );
}
