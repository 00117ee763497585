import { Checkbox, MultiSelect, Select, SimpleGrid, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { EVENT_LABELS, EVENT_TYPES } from '../../src-shared/extensions/events';
import type { Webhook, WebhookDefinition } from '../../src-shared/operations/webhooks';
import { isActive } from '../../src-shared/profile/profile';
import { placeErrors } from '../accounts/field-errors';
import { SecretDialog } from '../accounts/secret-dialog';
import { SecretText } from '../accounts/secret-text';
import { useAppState, useLabel } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';

const IN_THE_CLEAR = /^\s*http:\/\/(?!(localhost|127(\.\d+){3}|\[::1\])([:/]|$))./i;

export function WebhookSecret({ secret, onClose }: { secret: string; onClose(): void }): ReactNode {
  return (
    <SecretDialog title="The webhook’s secret" onClose={onClose}>
      <Text>With this, the receiver can check that a delivery comes from here. It is not shown again.</Text>
      <SecretText text={secret} label="Secret" />
    </SecretDialog>
  );
}

/** Adds a webhook, or changes one. */
export function WebhookDialog({ webhook, onClose }: { webhook?: Webhook; onClose(): void }): ReactNode {
  const label = useLabel();
  const lastOpen = useAppState().settings.profile;
  const profiles = useRead('profiles.list', {}).data ?? [];
  const [edits, setEdits] = useState<Partial<WebhookDefinition>>({});
  const usual = (profiles.find(({ key }) => key === lastOpen) ?? profiles[0])?.key ?? '';
  const { url = '', profile = usual, entities = [], events = [...EVENT_TYPES] } = { ...webhook, ...edits };
  const offered = useRead('profiles.get', { profile }, { enabled: profile !== '' }).data?.profile.entities ?? [];
  const add = useAct('webhooks.add', { inline: true });
  const change = useAct('webhooks.change', { inline: true, onDone: onClose });
  const work = webhook ? change : add;
  const { at, rest } = placeErrors(work.error, ['url', 'events']);
  const edit = (changes: Partial<WebhookDefinition>): void => {
    setEdits({ ...edits, ...changes });
    work.reset();
  };
  const definition = { url, profile, entities, events };
  if (add.data) return <WebhookSecret secret={add.data.secret} onClose={onClose} />;
  return (
    <FormDialog
      title={webhook ? 'Change the webhook' : 'New webhook'}
      action={webhook ? 'Save' : 'Add'}
      size={520}
      ready={profile !== ''}
      work={{ isPending: work.isPending, error: rest }}
      onSubmit={() => (webhook ? change.mutate({ id: webhook.id, ...definition }) : add.mutate(definition))}
      onClose={onClose}
    >
      <TextInput
        label="Address"
        placeholder="https://example.org/fieldstone"
        description={
          IN_THE_CLEAR.test(url)
            ? 'Over http, anyone on the way can read the records. Use https if the receiver has it.'
            : 'The receiver gets the records’ values. Secret fields are left out.'
        }
        required
        data-autofocus
        spellCheck={false}
        value={url}
        error={at.url}
        onChange={(event) => edit({ url: event.currentTarget.value })}
      />
      <Select
        label="Profile"
        placeholder="This workspace has no profile yet"
        data={profiles.map((each) => ({ value: each.key, label: label(each.label) }))}
        value={profile || null}
        onChange={(key) => key && edit({ profile: key, entities: [] })}
      />
      <MultiSelect
        label="Entities"
        placeholder={entities.length === 0 ? 'All entities' : undefined}
        data={offered.filter(isActive).map((each) => ({ value: each.key, label: label(each.label) }))}
        value={entities}
        onChange={(keys) => edit({ entities: keys })}
      />
      <Checkbox.Group
        label="Events"
        value={events}
        error={at.events}
        onChange={(chosen) => edit({ events: EVENT_TYPES.filter((type) => chosen.includes(type)) })}
      >
        <SimpleGrid cols={2} verticalSpacing={8} my={6}>
          {EVENT_TYPES.map((type) => (
            <Checkbox key={type} value={type} label={EVENT_LABELS[type]} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
    </FormDialog>
  );
}
