import { Table, VisuallyHidden } from '@mantine/core';
import { IconWebhook } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import { WebhookRow } from './webhook-row';

export function WebhooksTab(): ReactNode {
  const query = useRead('webhooks.list', {});
  if (!query.data) return <Pending query={query} />;
  if (query.data.length === 0) {
    return (
      <Empty
        icon={IconWebhook}
        title="No webhooks"
        text="A webhook tells another system when records change. While that system cannot be reached, deliveries wait here."
      />
    );
  }
  return (
    <Table stickyHeader tabularNums verticalSpacing={8} aria-label="Webhooks">
      <Table.Thead>
        <Table.Tr>
          <Table.Th pl={20}>On</Table.Th>
          <Table.Th>Receiver</Table.Th>
          <Table.Th>State</Table.Th>
          <Table.Th ta="right">Waiting</Table.Th>
          <Table.Th>
            <VisuallyHidden>Actions</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {query.data.map((webhook) => (
          <WebhookRow key={webhook.id} webhook={webhook} />
        ))}
      </Table.Tbody>
    </Table>
  );
}
