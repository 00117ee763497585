import { Button, Group, Modal, Table, Text, VisuallyHidden } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { counted } from '../../src-shared/text/wording';
import { useMoment } from '../core/app-state';
import type { InEntity } from '../core/paths';
import { useRead } from '../core/queries';
import { DeleteDialog } from '../list/delete-dialog';
import { Actions } from '../parts/screen';
import { Pending } from '../parts/states';
import { useReturnFocus } from '../parts/use-return-focus';
import classes from './review.module.css';

interface Props {
  where: InEntity;
  /** The earlier record first. */
  ids: [string, string];
  onOpen(id: string): void;
  onDifferent(): void;
  onClose(): void;
}

/** Two records that look alike, side by side. */
export function CompareDialog({ where, ids, onOpen, onDifferent, onClose }: Props): ReactNode {
  useReturnFocus();
  const moment = useMoment();
  const comparison = useRead('review.compare', { ...where, ids });
  const [doomed, setDoomed] = useState<string | null>(null);
  if (doomed) return <DeleteDialog where={where} ids={[doomed]} onDeleted={onClose} onClose={() => setDoomed(null)} />;
  return (
    <Modal opened size={860} title="Are these the same?" onClose={onClose}>
      {comparison.data ? (
        <Table layout="fixed" verticalSpacing={5} mb="sm" style={{ overflowWrap: 'anywhere' }}>
          <Table.Thead>
            <Table.Tr>
              <Table.Td w={190} />
              {comparison.data.records.map(({ id, title, entered, linkedFrom }, index) => {
                const which = `the ${index === 0 ? 'earlier' : 'later'} record`;
                return (
                  <Table.Th key={id} scope="col" pb={10} style={{ verticalAlign: 'top' }}>
                    <bdi>{title}</bdi>
                    <Text size="xs" c="dimmed">
                      {entered && `Entered by ${entered.by}, ${moment(entered.at)}`}
                    </Text>
                    <Text size="xs" c="dimmed">
                      {linkedFrom > 0 ? counted(linkedFrom, 'record links', 'records link') : 'Nothing links'} to it
                    </Text>
                    <Group gap={6} mt={6}>
                      <Button
                        size="compact-sm"
                        variant="default"
                        aria-label={`Open ${which}`}
                        onClick={() => onOpen(id)}
                      >
                        Open
                      </Button>
                      <Button
                        size="compact-sm"
                        variant="light"
                        color="red"
                        aria-label={`Delete ${which}`}
                        onClick={() => setDoomed(id)}
                      >
                        Delete
                      </Button>
                    </Group>
                  </Table.Th>
                );
              })}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {comparison.data.fields.map(({ label, texts, differs }, index) => (
              <Table.Tr key={index} className={differs ? classes.differs : undefined}>
                <Table.Th scope="row" fw={differs ? 600 : 400}>
                  {label}
                  {differs && <VisuallyHidden>, which differs</VisuallyHidden>}
                </Table.Th>
                {texts.map((text, side) => (
                  <Table.Td key={side}>
                    <bdi>{text || '–'}</bdi>
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      ) : (
        <Pending query={comparison} />
      )}
      <Actions>
        <Button variant="default" onClick={onClose}>
          Decide later
        </Button>
        <Button onClick={onDifferent}>They are different</Button>
      </Actions>
    </Modal>
  );
}
