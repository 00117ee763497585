import { Anchor, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { LinkGroup } from '../../src-shared/operations/records';
import { paths } from '../core/paths';

/** The records that link to something, by the field through which they do. */
export function LinkGroups({ profile, groups }: { profile: string; groups: LinkGroup[] }): ReactNode {
  return (
    <Stack gap={8}>
      {groups.map(({ entity, field, count, records }, index) => (
        <div key={index}>
          <Text size="xs" c="dimmed">
            {entity}, as {field} ({count.toLocaleString()})
          </Text>
          <Group gap="2px 16px">
            {records.map((record) => (
              <Anchor
                key={record.id}
                component={Link}
                href={paths.read({ profile, entity: record.entity }, record.id)}
                size="sm"
                underline="always"
              >
                {record.title}
              </Anchor>
            ))}
            {count > records.length && <Text c="dimmed">and more</Text>}
          </Group>
        </div>
      ))}
    </Stack>
  );
}
