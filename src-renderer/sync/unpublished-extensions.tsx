import { Alert, type AlertProps, Button, Group, List, Text } from '@mantine/core';
import { IconPuzzle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { counted } from '../../src-shared/text/wording';
import { useAppState, useMoment } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';
import { hasOthers } from './device-facts';

const NAMED = 3;

export function filesText(files: string[]): string {
  const named =
    files.length > NAMED + 1 ? [...files.slice(0, NAMED), counted(files.length - NAMED, 'other file')] : files;
  return new Intl.ListFormat('en-GB').format(named);
}

/** Shows while this device's extensions are not those that the other devices run. */
export function UnpublishedExtensions(look: AlertProps): ReactNode {
  const moment = useMoment();
  const isAdmin = useAppState().user.role === 'admin';
  const status = useRead('sync.status', {}).data;
  const [isAsking, setAsking] = useState(false);
  const publish = useAct('sync.publishExtensions', {
    inline: true,
    onDone() {
      setAsking(false);
      toast({ level: 'success', message: 'The extensions are published. Each device gets them with its next sync.' });
    },
  });
  if (!status || !hasOthers(status) || status.extensions.unpublished.length === 0) return null;
  const { unpublished, published } = status.extensions;
  const mayPublish = isAdmin && status.own.administers;
  return (
    <Alert color="blue" role="status" icon={<IconPuzzle size={18} />} {...look}>
      <Group wrap="nowrap" justify="space-between">
        <div>
          Changes to these extensions stay on this device until they are published: {filesText(unpublished)}.{' '}
          {!mayPublish && 'An administrator publishes extensions, from an administrator’s device.'}
        </div>
        {mayPublish && (
          <Button size="compact-sm" variant="default" flex="none" onClick={() => setAsking(true)}>
            Publish extensions…
          </Button>
        )}
      </Group>
      {isAsking && (
        <FormDialog
          title="Publish the extensions?"
          action="Publish"
          work={publish}
          onSubmit={() => publish.mutate({})}
          onClose={() => setAsking(false)}
        >
          <Text>
            After its next sync, every device runs the extensions as they are here. These files are new, changed or
            removed:
          </Text>
          <List size="sm" style={{ overflowWrap: 'anywhere' }}>
            {unpublished.map((file) => (
              <List.Item key={file}>{file}</List.Item>
            ))}
          </List>
          {published && (
            <Text c="dimmed">
              They were last published on {moment(published.at)} by {published.by}.
            </Text>
          )}
        </FormDialog>
      )}
    </Alert>
  );
}
