import { Button, Group, Progress as Bar, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Progress } from '../../src-shared/operations/jobs';
import { figures } from '../../src-shared/text/wording';

/** With no `onCancel`, the screen has a Cancel button of its own. */
export function JobProgress({ progress, onCancel }: { progress: Progress | null; onCancel?(): void }): ReactNode {
  const { label = 'Starting', done = 0, total = null } = progress ?? {};
  const percent = total ? Math.min(100, Math.floor((done / total) * 100)) : null;
  return (
    <Group wrap="nowrap" align="flex-end" w="100%">
      <Stack gap={4} flex={1}>
        <Text size="sm" role="status">
          {label}…{percent !== null && figures(` ${percent}%`)}
        </Text>
        <Bar value={percent ?? 100} animated={percent === null} aria-label={label} />
      </Stack>
      {onCancel && (
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
      )}
    </Group>
  );
}
