import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  about: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Section({ title, about, actions, children }: Props): ReactNode {
  return (
    <Paper component="section" aria-label={title} withBorder p="md" radius="md">
      <Stack gap="sm">
        <Group wrap="nowrap" align="flex-start" gap="xs">
          <Stack gap={2} flex={1} mr="md">
            <Title order={2} size="h4">
              {title}
            </Title>
            <Text c="dimmed">{about}</Text>
          </Stack>
          {actions}
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}
