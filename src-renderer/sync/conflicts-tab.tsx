import { Button, Group, Pagination, Text, Title, UnstyledButton } from '@mantine/core';
import { IconCircleCheck } from '@tabler/icons-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { Link } from 'wouter';
import { create } from 'zustand';
import type { Conflict } from '../../src-shared/operations/sync';
import { term } from '../../src-shared/text/wording';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { ConflictChoice } from './conflict-choice';
import classes from './sync.module.css';

const PAGE = 50;

/** It is still there on the way back from a record. Once a conflict has gone, the next one has its index. */
const usePlace = create<{ page: number; index: number; id?: string }>(() => ({ page: 1, index: 0 }));

function RecordLink({ conflict: { profile, entity, record } }: { conflict: Conflict }): ReactNode {
  if (profile === null || entity === null || record === null) return null;
  return (
    <Button component={Link} href={paths.read({ profile, entity }, record)} variant="default" flex="none">
      Open the record
    </Button>
  );
}

function onArrow(event: KeyboardEvent<HTMLElement>): void {
  const { previousElementSibling, nextElementSibling } = event.currentTarget;
  const next = { ArrowUp: previousElementSibling, ArrowDown: nextElementSibling }[event.key];
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.click();
  next.focus();
}

export function ConflictsTab({ count }: { count: number }): ReactNode {
  const place = usePlace();
  const pages = Math.ceil(count / PAGE);
  const page = Math.max(1, Math.min(place.page, pages));
  const query = useRead('sync.conflicts', { offset: (page - 1) * PAGE, limit: PAGE }, { keepPrevious: true });
  const conflicts = query.data;
  if (!conflicts) return <Pending query={query} />;
  const current = conflicts.find(({ id }) => id === place.id) ?? conflicts[place.index] ?? conflicts.at(-1);
  if (!current)
    return (
      <Empty
        icon={IconCircleCheck}
        title="There are no conflicts"
        text="When two devices change the same thing in different ways, both values are kept, and wait here for a choice."
      />
    );
  return (
    <div className={classes.conflicts}>
      <div className={classes.side}>
        <div className={classes.list} role="group" aria-label="Conflicts">
          {conflicts.map(({ id, title, label }, index) => (
            <UnstyledButton
              key={id}
              className={classes.entry}
              aria-current={id === current.id || undefined}
              tabIndex={id === current.id ? 0 : -1}
              onKeyDown={onArrow}
              onClick={() => usePlace.setState({ page, index, id })}
            >
              <Text component="span" display="block" fw={500} truncate>
                <bdi>{title}</bdi>
              </Text>{' '}
              <Text component="span" display="block" size="xs" c="dimmed" truncate>
                {label}
              </Text>
            </UnstyledButton>
          ))}
        </div>
        {pages > 1 && (
          <Pagination
            p="xs"
            size="xs"
            gap={4}
            total={pages}
            value={page}
            onChange={(chosen) => usePlace.setState({ page: chosen, index: 0, id: undefined })}
            getControlProps={(control) => ({ 'aria-label': `The ${term(control)} page` })}
          />
        )}
      </div>
      <section className={classes.detail} aria-label="The conflict">
        <Group wrap="nowrap" align="flex-start" mb="sm">
          <div aria-live="polite" style={{ flex: 1 }}>
            <Title order={2} size="h4">
              <bdi>{current.title}</bdi>
            </Title>
            <Text fw={500}>{current.label}</Text>
          </div>
          <RecordLink conflict={current} />
        </Group>
        <ConflictChoice key={current.id} conflict={current} />
      </section>
    </div>
  );
}
