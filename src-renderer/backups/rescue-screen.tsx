import { Box, Button, Center, Code, Group, Paper, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { IconDatabaseExclamation } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { ShelvedBackup } from '../../src-shared/operations/backups';
import classes from '../accounts/accounts.module.css';
import { useAct, useRead } from '../core/queries';
import { ErrorNote, Pending } from '../parts/states';
import { OtherWorkspaces } from '../workspaces/workspace-menu';
import { RestoreDialog } from './restore-dialog';
import { ShelfTable } from './shelf-table';

/** What shows in place of the sign-in when the workspace's database is damaged. */
export default function RescueScreen(): ReactNode {
  const query = useRead('restore.rescue', {});
  const openAnyway = useAct('restore.openAnyway', { inline: true });
  const [restoring, setRestoring] = useState<{ backup?: ShelvedBackup } | null>(null);
  if (!query.data) return <Pending query={query} />;
  const { folder, damage, shelf } = query.data;
  const newest = shelf.find(({ kind }) => kind !== 'replaced');
  return (
    <main className={classes.door}>
      <Box w={640} maw="100%" m="auto">
        <Paper withBorder p="lg" radius="md">
          <Stack gap="sm">
            <Group gap="sm" wrap="nowrap">
              <ThemeIcon variant="light" color="red" size={44} radius="xl">
                <IconDatabaseExclamation size={24} stroke={1.5} />
              </ThemeIcon>
              <div>
                <Title order={1} size="h3">
                  This workspace is damaged
                </Title>
                <Text c="dimmed" size="xs" style={{ overflowWrap: 'anywhere' }}>
                  {folder}
                </Text>
              </div>
            </Group>
            <Text>
              Part of its database cannot be read, so it was not opened. Restore a backup to carry on. The damaged
              workspace is kept, in case more can be saved from it.
            </Text>
            <Code block style={{ whiteSpace: 'pre-wrap' }}>
              {damage}
            </Code>
            {shelf.length > 0 ? (
              <Box mah={224} style={{ overflowY: 'auto' }}>
                <ShelfTable shelf={shelf} onRestore={(backup) => setRestoring({ backup })} />
              </Box>
            ) : (
              <Text c="dimmed">It has no automatic backups, so you need a backup file of your own.</Text>
            )}
            <ErrorNote error={openAnyway.error} />
            <Group gap="xs" mt="xs">
              <Button
                variant="subtle"
                color="gray"
                mr="auto"
                loading={openAnyway.isPending}
                onClick={() => openAnyway.mutate({})}
              >
                Try to open it anyway
              </Button>
              <Button variant={newest ? 'default' : 'filled'} onClick={() => setRestoring({})}>
                Restore from a file…
              </Button>
              {newest && <Button onClick={() => setRestoring({ backup: newest })}>Restore the newest…</Button>}
            </Group>
          </Stack>
        </Paper>
        <Center mt="sm">
          <OtherWorkspaces />
        </Center>
      </Box>
      {restoring && <RestoreDialog replacing={folder} backup={restoring.backup} onClose={() => setRestoring(null)} />}
    </main>
  );
}
