import { Skeleton, Stack } from '@mantine/core';
import type { ReactNode } from 'react';

const ROWS = 8;

/** Stands where a table will be while its file is read. The footer says how far that has come. */
export function AwaitedTable(): ReactNode {
  return (
    <Stack gap={8} className="appears-late" aria-hidden>
      {Array.from({ length: ROWS }, (_none, row) => (
        <Skeleton key={row} height={28} animate={false} opacity={0.5 * (1 - row / ROWS)} />
      ))}
    </Stack>
  );
}
