import { Button, Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { showDialog } from '../shell/dialog-store';

/** It comes before the registration, which would start a second registry that can never sync with the first. */
export function JoinOffer(): ReactNode {
  return (
    <Paper withBorder px="lg" py="sm" radius="md" mb="sm">
      <Group wrap="nowrap" justify="space-between" gap="sm">
        <div>
          <Text fw={600}>Already part of a team?</Text>
          <Text size="xs" c="dimmed">
            Join with its invitation file instead.
          </Text>
        </div>
        <Button variant="default" flex="none" px="sm" onClick={() => showDialog('joinRegistry')}>
          Join a registry
        </Button>
      </Group>
    </Paper>
  );
}
