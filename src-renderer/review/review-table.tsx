import { Anchor, Button, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { ReviewItem, ReviewKind } from '../../src-shared/operations/review';
import type { Profile } from '../../src-shared/profile/profile';
import { quoted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import { call } from '../core/call';
import { useAct } from '../core/queries';
import { useMay } from '../core/rights';
import { toastError, toastUndo } from '../parts/toast';
import { CompareDialog } from './compare-dialog';
import classes from './review.module.css';
import { useOpenRecord } from './use-open-record';

const PROBLEMS_SHOWN = 5;
const HEADINGS: Record<ReviewKind, string> = {
  failing: 'What is wrong',
  clash: 'What clashes',
  unchecked: 'Why',
  duplicate: 'Why it is listed',
  outdated: 'What a save would change',
};

export function ReviewTable({
  profile,
  kind,
  items,
}: {
  profile: Profile;
  kind: ReviewKind;
  items: ReviewItem[];
}): ReactNode {
  const label = useLabel();
  const may = useMay();
  const openRecord = useOpenRecord(profile.key);
  const [compared, setCompared] = useState<ReviewItem | null>(null);
  const distinguish = useAct('review.distinguish', {
    onDone(_result, input) {
      setCompared(null);
      const undo = (): void => void call('review.distinguish', { ...input, different: false }).catch(toastError);
      toastUndo('These two will not be listed again.', undo);
    },
  });
  const accept = useAct('review.accept', {
    onDone(_result, input) {
      const undo = (): void => void call('review.accept', { ...input, accepted: false }).catch(toastError);
      toastUndo('It is accepted, for both records.', undo);
    },
  });
  const areDifferent = ({ entity, id, other }: ReviewItem): void =>
    other && distinguish.mutate({ profile: profile.key, entity, ids: [id, other.id], different: true });
  const open = ({ entity, id, problems, other }: ReviewItem, field = problems[0]?.field ?? null): void => {
    const notes = problems.map(({ message }) => (other ? `It is like ${quoted(other.title)}. ${message}` : message));
    openRecord(entity, id, { field, notes });
  };
  const link = (text: string, onClick: () => void): ReactNode => (
    <Anchor component="button" type="button" size="sm" fw={500} ta="left" onClick={onClick}>
      <bdi>{text}</bdi>
    </Anchor>
  );

  return (
    <>
      <Table stickyHeader highlightOnHover verticalSpacing={8} layout="fixed">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w="20%">Record</Table.Th>
            {kind === 'duplicate' && <Table.Th w="18%">Is like</Table.Th>}
            <Table.Th w="12%">Entity</Table.Th>
            <Table.Th>{HEADINGS[kind]}</Table.Th>
            {kind === 'duplicate' && (
              <Table.Th w={210}>
                <VisuallyHidden>Decision</VisuallyHidden>
              </Table.Th>
            )}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {items.map((item) => {
            const { entity, id, title, problems, other } = item;
            return (
              <Table.Tr key={id}>
                <Table.Td>{link(title, () => open(item))}</Table.Td>
                {kind === 'duplicate' && (
                  <Table.Td>{other && link(other.title, () => open({ ...item, id: other.id, other: item }))}</Table.Td>
                )}
                <Table.Td>{label(profile.entities.find(({ key }) => key === entity)?.label)}</Table.Td>
                <Table.Td>
                  {problems.slice(0, PROBLEMS_SHOWN).map(({ field, message, other: partner }, index) =>
                    field === null || other ? (
                      <Text key={index}>{message}</Text>
                    ) : (
                      <Group key={index} justify="space-between" wrap="nowrap">
                        <Anchor
                          component="button"
                          type="button"
                          size="sm"
                          className={classes.problem}
                          onClick={() => open(item, field)}
                        >
                          {message}
                        </Anchor>
                        {partner && may('edit', { profile, entity }) && (
                          <Button
                            size="compact-sm"
                            variant="default"
                            flex="none"
                            my={1}
                            onClick={() =>
                              accept.mutate({ profile: profile.key, entity, ids: [id, partner], accepted: true })
                            }
                          >
                            Accept
                          </Button>
                        )}
                      </Group>
                    ),
                  )}
                  {problems.length > PROBLEMS_SHOWN && (
                    <Text c="dimmed">And {problems.length - PROBLEMS_SHOWN} more.</Text>
                  )}
                </Table.Td>
                {kind === 'duplicate' && (
                  <Table.Td>
                    <Group gap={6} justify="flex-end" wrap="nowrap">
                      <Button size="compact-sm" variant="light" onClick={() => setCompared(item)}>
                        Compare
                      </Button>
                      <Button size="compact-sm" variant="default" onClick={() => areDifferent(item)}>
                        Different
                      </Button>
                    </Group>
                  </Table.Td>
                )}
              </Table.Tr>
            );
          })}
        </Table.Tbody>
      </Table>
      {compared?.other && (
        <CompareDialog
          where={{ profile: profile.key, entity: compared.entity }}
          ids={[compared.other.id, compared.id]}
          onOpen={(id) => openRecord(compared.entity, id, { field: null, notes: [] })}
          onDifferent={() => areDifferent(compared)}
          onClose={() => setCompared(null)}
        />
      )}
    </>
  );
}
