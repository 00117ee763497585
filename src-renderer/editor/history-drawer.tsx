import { Badge, Button, Drawer, Group, Stack, Table, Text, Timeline } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ChangeSource, HistoryEntry } from '../../src-shared/operations/records';
import { useMoment } from '../core/app-state';
import type { InEntity } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { IssuedDocuments } from '../documents/issued-documents';
import { ErrorNote, Pending } from '../parts/states';
import { toast } from '../parts/toast';
import { useReturnFocus } from '../parts/use-return-focus';

const ACTIONS: Record<HistoryEntry['action'], string> = {
  create: 'Created',
  update: 'Changed',
  delete: 'Deleted',
  restore: 'Restored from the bin',
};
const SOURCES: Record<ChangeSource, string> = {
  form: 'in the app',
  import: 'by import',
  api: 'through the API',
  sync: 'by sync',
  extension: 'by an extension',
};

export function Changes({ entry }: { entry: Pick<HistoryEntry, 'action' | 'fields'> }): ReactNode {
  if (entry.fields.length === 0) return null;
  const hasBefore = entry.action !== 'create';
  return (
    <Table
      fz="xs"
      mt={6}
      withTableBorder
      layout="fixed"
      verticalSpacing={3}
      style={{ overflowWrap: 'anywhere', whiteSpace: 'pre-line' }}
    >
      <Table.Thead>
        <Table.Tr>
          <Table.Th w={150}>Field</Table.Th>
          {hasBefore && <Table.Th>Before</Table.Th>}
          <Table.Th>{hasBefore ? 'After' : 'Value'}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {entry.fields.map(({ label, before, after }, index) => (
          <Table.Tr key={index}>
            <Table.Td>{label}</Table.Td>
            {hasBefore && <Table.Td c="dimmed">{before || '–'}</Table.Td>}
            <Table.Td>{after || '–'}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

interface Props {
  where: InEntity;
  record: string;
  /** The form holds unsaved changes, which a restore would leave stranded. */
  dirty: boolean;
  onRestored(): void;
  onClose(): void;
}

export function HistoryDrawer({ where, record, dirty, onRestored, onClose }: Props): ReactNode {
  useReturnFocus();
  const moment = useMoment();
  const subject = { ...where, id: record };
  const history = useRead('records.history', subject);
  const restore = useAct('records.restoreVersion', {
    inline: true,
    onDone() {
      toast({ level: 'success', message: 'That version is restored, as a new change.' });
      onRestored();
    },
  });
  return (
    <Drawer opened title="History" size={560} onClose={onClose}>
      <Stack>
        <ErrorNote error={restore.error} />
        {dirty && <Text c="dimmed">Save or discard your changes before you restore a version.</Text>}
        {!history.data && <Pending query={history} />}
        <Timeline bulletSize={12} lineWidth={2} active={0} pt={8} role="list">
          {history.data?.map((entry, index) => (
            <Timeline.Item key={entry.version} role="listitem">
              <Group justify="space-between" wrap="nowrap" align="flex-start" mt={-4}>
                <div>
                  <Text fw={600}>
                    {ACTIONS[entry.action]} by {entry.author}
                  </Text>
                  <Text size="xs" c="dimmed">
                    {moment(entry.at)}, {SOURCES[entry.source]}, on{' '}
                    {entry.onThisDevice ? 'this device' : (entry.deviceName ?? 'another device')}
                  </Text>
                </div>
                {index === 0 && <Badge>Current</Badge>}
                {index > 0 && entry.fields.length > 0 && (
                  <Button
                    size="compact-xs"
                    variant="default"
                    flex="none"
                    disabled={dirty}
                    loading={restore.isPending && restore.variables.version === entry.version}
                    onClick={() => restore.mutate({ ...subject, version: entry.version })}
                  >
                    Restore this version
                  </Button>
                )}
              </Group>
              <IssuedDocuments issued={entry.issued} />
              <Changes entry={entry} />
            </Timeline.Item>
          ))}
        </Timeline>
      </Stack>
    </Drawer>
  );
}
