import { Button, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import type { Addition } from '../../src-shared/operations/additions';
import { useRead } from '../core/queries';
import { ErrorNote, Loading } from '../parts/states';
import classes from './additions.module.css';
import { LiveBlocks } from './running';

/** The inside of a tab or a card. If its extension fails, it says so, and the screen around it carries on. */
export function AdditionView({
  addition: { address },
  record,
  onWritten,
}: {
  addition: Addition;
  record?: string;
  onWritten?(): void;
}): ReactNode {
  const { data, error, isFetching, refetch } = useRead('additions.show', { address, record });
  if (error instanceof FieldstoneError && error.code === 'forbidden') return <Text c="dimmed">{error.message}</Text>;
  if (error) {
    return (
      <Stack gap="xs" className={classes.blocks}>
        <ErrorNote error={error} />
        <Button variant="default" className={classes.button} loading={isFetching} onClick={() => void refetch()}>
          Try again
        </Button>
      </Stack>
    );
  }
  if (!data) return <Loading />;
  return <LiveBlocks blocks={data} profile={address.profile} onWritten={onWritten} />;
}
