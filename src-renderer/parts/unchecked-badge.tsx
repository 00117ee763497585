import { Badge, Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';

export function UncheckedBadge({ reason }: { reason: string | null }): ReactNode {
  if (reason === null) return null;
  return (
    <Tooltip label={reason}>
      <Badge color="yellow" size="sm" flex="none">
        Unchecked
      </Badge>
    </Tooltip>
  );
}
