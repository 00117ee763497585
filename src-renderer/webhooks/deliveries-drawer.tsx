import { Badge, Drawer, Stack, Text } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { EVENT_LABELS } from '../../src-shared/extensions/events';
import type { Delivery, Webhook } from '../../src-shared/operations/webhooks';
import { counted } from '../../src-shared/text/wording';
import { PlainTable } from '../accounts/plain-table';
import { useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { useReturnFocus } from '../parts/use-return-focus';

const STATES: Record<Delivery['state'], { text: string; colour: string }> = {
  waiting: { text: 'Waiting', colour: 'yellow' },
  delivered: { text: 'Delivered', colour: 'pine' },
  skipped: { text: 'Skipped', colour: 'gray' },
  failed: { text: 'Failed', colour: 'red' },
};

export function DeliveriesDrawer({ webhook, onClose }: { webhook: Webhook; onClose(): void }): ReactNode {
  const moment = useMoment();
  const query = useRead('webhooks.deliveries', { id: webhook.id });
  const deliveries = query.data ?? [];
  const listed = deliveries.filter(({ state }) => state === 'waiting').length;
  useReturnFocus();
  return (
    <Drawer opened title={`Deliveries to ${new URL(webhook.url).host}`} size={900} onClose={onClose}>
      {!query.data && <Pending query={query} />}
      {query.data?.length === 0 && (
        <Empty icon={IconSend} title="No deliveries yet" text="The next change to its records makes the first." />
      )}
      {deliveries.length > 0 && (
        <Stack gap="xs">
          {webhook.waiting > listed && (
            <Text c="dimmed">
              {counted(webhook.waiting, 'delivery is', 'deliveries are')} waiting. These are the first {listed} in line.
            </Text>
          )}
          <PlainTable
            label="Deliveries"
            columns={['State', 'Event', 'Record', 'Tries', 'Last try', 'Outcome']}
            rows={deliveries.map(({ id, state, type, subject, attempts, triedAt, result }) => [
              id,
              <Badge key={id} color={STATES[state].colour} miw="max-content">
                {STATES[state].text}
              </Badge>,
              EVENT_LABELS[type],
              subject || '–',
              attempts,
              triedAt ? moment(triedAt) : '–',
              result ?? '–',
            ])}
          />
        </Stack>
      )}
    </Drawer>
  );
}
