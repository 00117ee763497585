import { Badge, Button, Group, Kbd, Stack, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { type ReactNode, useRef } from 'react';
import type { CompetingValue, Conflict } from '../../src-shared/operations/sync';
import { useMoment } from '../core/app-state';
import { useAct } from '../core/queries';
import { ErrorNote } from '../parts/states';
import { toast } from '../parts/toast';
import { ConflictValue } from './conflict-value';
import classes from './sync.module.css';

const KEYS = 9;

function actionOf({ kind, row }: Conflict, { value }: CompetingValue): string {
  if (kind !== 'deletion') return 'Keep this';
  if (row === null) return value === 'kept' ? 'Keep the record' : 'Delete the record';
  return value === 'kept' ? 'Keep the row' : 'Delete the row';
}

function outcomeOf({ kind, row }: Conflict, { value, device }: CompetingValue): string {
  if (kind !== 'deletion') return `The value from ${device} stands.`;
  if (row === null) return value === 'kept' ? 'The record is kept.' : 'The record is in the bin.';
  return value === 'kept' ? 'The row is kept.' : 'The row is deleted.';
}

function adviceOn({ kind, canResolve }: Conflict): string {
  if (!canResolve)
    return 'Nothing is lost. Someone who may resolve conflicts, such as a supervisor, chooses what stands.';
  return kind === 'field'
    ? 'Choose the value that is right. The other devices follow when they sync, and every value stays in the record’s history.'
    : 'Choose what is right. The other devices follow when they sync.';
}

interface Props {
  conflict: Conflict;
  /** Why no choice can be made just now. */
  obstacle?: string;
  onResolved?(): void;
}

/** A conflict's values side by side. A click, or the key of its number, lets one stand. */
export function ConflictChoice({ conflict, obstacle, onResolved }: Props): ReactNode {
  const moment = useMoment();
  const root = useRef<HTMLDivElement>(null);
  const { id, values, canResolve } = conflict;
  const resolve = useAct('sync.resolve', {
    inline: true,
    onDone(_result, { version }) {
      const chosen = values.find((each) => each.version === version);
      if (chosen) toast({ level: 'success', message: outcomeOf(conflict, chosen) });
      onResolved?.();
    },
  });
  const isBusy = resolve.isPending || resolve.isSuccess;
  const choose = (value: CompetingValue | undefined): void => {
    if (value && canResolve && !obstacle && !isBusy) resolve.mutate({ id, version: value.version });
  };
  useWindowEvent('keydown', (event) => {
    const front = [...document.querySelectorAll('[role="dialog"], [role="menu"]')].at(-1);
    const isElsewhere = (front && !front.contains(root.current)) || document.activeElement?.matches('input, textarea');
    if (isElsewhere || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    // Some layouts have their digits under Shift, or digits of another script.
    choose(values[Number(/^Digit(\d)$/.exec(event.code)?.[1] ?? event.key) - 1]);
  });

  return (
    <Stack ref={root} gap="sm">
      <Text c="dimmed">{(canResolve && obstacle) || adviceOn(conflict)}</Text>
      <ErrorNote error={resolve.error} />
      <div className={classes.values}>
        {values.map((value, index) => (
          <section key={value.version} className={classes.value} aria-label={`From ${value.device}`}>
            <Group component="header" wrap="nowrap" align="flex-start" justify="space-between" gap="xs">
              <div>
                <Text fw={600}>
                  <bdi>{value.author}</bdi> on <bdi>{value.device}</bdi>
                </Text>
                <Text size="xs" c="dimmed">
                  {moment(value.at)}
                </Text>
              </div>
              {value.shown && (
                <Badge color="gray" flex="none">
                  Shown for now
                </Badge>
              )}
            </Group>
            <div>
              <ConflictValue conflict={conflict} value={value} />
            </div>
            {canResolve && (
              <Button
                m={12}
                mt={0}
                color={conflict.kind === 'deletion' && value.value === 'deleted' ? 'red' : undefined}
                disabled={obstacle !== undefined}
                loading={isBusy && resolve.variables.version === value.version}
                aria-keyshortcuts={index < KEYS ? String(index + 1) : undefined}
                rightSection={
                  index < KEYS && (
                    <Kbd size="xs" className={classes.key} aria-hidden>
                      {index + 1}
                    </Kbd>
                  )
                }
                // The second half of a double click would decide the next conflict unseen.
                onClick={({ detail }) => detail < 2 && choose(value)}
              >
                {actionOf(conflict, value)}
              </Button>
            )}
          </section>
        ))}
      </div>
    </Stack>
  );
}
