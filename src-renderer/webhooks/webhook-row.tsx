import { ActionIcon, Badge, Button, Group, Menu, Switch, Table, Text } from '@mantine/core';
import { IconDots } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { EVENT_LABELS, EVENT_TYPES } from '../../src-shared/extensions/events';
import type { Webhook } from '../../src-shared/operations/webhooks';
import { counted } from '../../src-shared/text/wording';
import { useAct } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';
import { DeliveriesDrawer } from './deliveries-drawer';
import { WebhookDialog, WebhookSecret } from './webhook-dialog';

const STATES: Record<Webhook['state'], { text: string; colour: string }> = {
  idle: { text: 'Up to date', colour: 'pine' },
  sending: { text: 'Sending', colour: 'blue' },
  retrying: { text: 'Will retry', colour: 'yellow' },
  paused: { text: 'Paused', colour: 'gray' },
};

const QUIET = { variant: 'subtle', size: 'compact-sm' };

type Opened = 'deliveries' | 'change' | 'skip' | 'secret' | 'remove';

/** It is not counted down, so it says only how long it can be. */
const nextTry = (seconds: number): string =>
  `The next try is within ${seconds < 60 ? counted(seconds, 'second') : counted(Math.ceil(seconds / 60), 'minute')}.`;

function Dialogs({ webhook, opened, onClose }: { webhook: Webhook; opened: Opened; onClose(): void }): ReactNode {
  const { id, waiting } = webhook;
  const [stuck] = useState(webhook.first);
  const skip = useAct('webhooks.skip', { inline: true, onDone: onClose });
  const renew = useAct('webhooks.renewSecret', { inline: true });
  const remove = useAct('webhooks.remove', { inline: true, onDone: onClose });
  if (opened === 'deliveries') return <DeliveriesDrawer webhook={webhook} onClose={onClose} />;
  if (opened === 'change') return <WebhookDialog webhook={webhook} onClose={onClose} />;
  if (renew.data) return <WebhookSecret secret={renew.data.secret} onClose={onClose} />;
  const { text, ...question } = {
    skip: {
      title: 'Skip the first delivery?',
      action: 'Skip',
      work: skip,
      onSubmit: () => skip.mutate({ id, delivery: stuck ?? '' }),
      text: 'The receiver will never get it, and those behind it can go.',
    },
    secret: {
      title: 'Replace the secret?',
      action: 'Replace',
      work: renew,
      onSubmit: () => renew.mutate({ id }),
      text: 'Every delivery from now on is signed with the new one. Any that the receiver refuses meanwhile is tried again.',
    },
    remove: {
      title: 'Remove the webhook?',
      action: 'Remove',
      work: remove,
      onSubmit: () => remove.mutate({ id }),
      text: `${waiting > 0 ? `${counted(waiting, 'waiting delivery', 'waiting deliveries')} will never be sent. ` : ''}This cannot be undone.`,
    },
  }[opened];
  return (
    <FormDialog {...question} destructive onClose={onClose}>
      <Text>{text}</Text>
    </FormDialog>
  );
}

export function WebhookRow({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, url, scope, events, state, waiting, problem, retryIn } = webhook;
  const [opened, setOpened] = useState<Opened | null>(null);
  const pause = useAct('webhooks.pause');
  const retry = useAct('webhooks.retry');
  const test = useAct('webhooks.test', {
    onDone: ({ delivered, result }) =>
      toast({
        level: delivered ? 'success' : 'error',
        message: `The test ${delivered ? 'arrived' : 'failed'}. ${result}`,
      }),
  });
  return (
    <Table.Tr>
      <Table.Td w={60} pl={20}>
        <Switch
          aria-label={`Send to ${url}`}
          checked={state !== 'paused'}
          onChange={(event) => pause.mutate({ id, paused: !event.currentTarget.checked })}
        />
      </Table.Td>
      <Table.Td>
        <Text fw={500} style={{ overflowWrap: 'anywhere' }}>
          {url}
        </Text>
        <Text size="xs" c="dimmed">
          {scope}:{' '}
          {events.length === EVENT_TYPES.length
            ? 'all events'
            : events.map((type) => EVENT_LABELS[type].toLowerCase()).join(', ')}
        </Text>
        {problem && (
          <Text size="xs" c="var(--mantine-color-yellow-light-color)">
            {problem} {retryIn !== null && nextTry(retryIn)}
          </Text>
        )}
      </Table.Td>
      <Table.Td w={110}>
        <Badge color={STATES[state].colour}>{STATES[state].text}</Badge>
      </Table.Td>
      <Table.Td w={80} ta="right">
        {waiting.toLocaleString()}
      </Table.Td>
      <Table.Td w={350} pr={20}>
        <Group gap={4} justify="flex-end" wrap="nowrap">
          {state === 'retrying' && (
            <Button {...QUIET} loading={retry.isPending} onClick={() => retry.mutate({ id })}>
              Retry now
            </Button>
          )}
          <Button {...QUIET} loading={test.isPending} onClick={() => test.mutate({ id })}>
            Send a test
          </Button>
          <Button {...QUIET} onClick={() => setOpened('deliveries')}>
            Deliveries
          </Button>
          <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
            <Menu.Target>
              <ActionIcon variant="subtle" color="gray" aria-label={`More for ${url}`}>
                <IconDots size={16} />
              </ActionIcon>
            </Menu.Target>
            <Menu.Dropdown>
              <Menu.Item onClick={() => setOpened('change')}>Change…</Menu.Item>
              {waiting > 0 && <Menu.Item onClick={() => setOpened('skip')}>Skip the first delivery…</Menu.Item>}
              <Menu.Item onClick={() => setOpened('secret')}>Replace the secret…</Menu.Item>
              <Menu.Item onClick={() => setOpened('remove')}>Remove…</Menu.Item>
            </Menu.Dropdown>
          </Menu>
        </Group>
        {opened && <Dialogs webhook={webhook} opened={opened} onClose={() => setOpened(null)} />}
      </Table.Td>
    </Table.Tr>
  );
}
