import { Button, Group, NumberInput, PasswordInput, Select, Stack, Switch, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { asStored, sameJson } from '../../src-shared/json';
import type { Security, Smtp } from '../../src-shared/operations/accounts';
import { useAppState } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { ErrorNote, Pending } from '../parts/states';
import { toast } from '../parts/toast';
import { placeErrors } from './field-errors';
import { REVEAL } from './new-password';

const IDLE_MINUTES = [1, 5, 15, 30, 60, 240, 0];
const NEW_SMTP: Smtp = { host: '', port: 587, security: 'starttls', user: '', from: '' };
const SECURITIES = [
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'tls', label: 'TLS' },
  { value: 'none', label: 'None' },
];

const idleText = (minutes: number): string =>
  minutes === 0 ? 'Never' : minutes === 1 ? 'After 1 minute' : `After ${minutes} minutes`;

export function SecurityTab(): ReactNode {
  const { email } = useAppState().user;
  const query = useRead('security.get', {});
  const [edits, setEdits] = useState<Partial<Security>>({});
  const save = useAct('security.set', {
    inline: true,
    onDone() {
      void query.refetch().then(() => setEdits({}));
      toast({ level: 'success', message: 'Saved.' });
    },
  });
  const test = useAct('security.testEmail', {
    inline: true,
    onDone: () => toast({ level: 'success', message: `A test was sent to ${email}.` }),
  });
  if (!query.data) return <Pending query={query} />;
  const security = { ...query.data, ...edits };
  const { smtp } = security;
  const isEdited = !sameJson(asStored(security), asStored(query.data));
  const set = (change: Partial<Security>): void => setEdits({ ...edits, ...change });
  const setSmtp = (change: Partial<Smtp>): void => set({ smtp: { ...NEW_SMTP, ...smtp, ...change } });
  const { at, rest } = placeErrors(save.error, ['organisation', 'address', 'smtp.host', 'smtp.port', 'smtp.from']);
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate(edits);
      }}
    >
      <Stack maw={520} gap="sm">
        <TextInput
          label="Organisation"
          value={security.organisation}
          error={at.organisation}
          onChange={(event) => set({ organisation: event.currentTarget.value })}
        />
        <Select
          label="Lock when idle"
          description="What has been typed in a form is kept."
          data={[...new Set([...IDLE_MINUTES, security.idleMinutes])].map((minutes) => ({
            value: String(minutes),
            label: idleText(minutes),
          }))}
          value={String(security.idleMinutes)}
          onChange={(minutes) => set({ idleMinutes: Number(minutes) })}
        />
        <TextInput
          label="Address for links"
          placeholder="https://registry.example.org"
          description="If others reach this workspace in a browser, invitations and resets link to it."
          value={security.address ?? ''}
          error={at.address}
          onChange={(event) => set({ address: event.currentTarget.value.trim() || null })}
        />
        <Switch
          label="Send invitations and reset codes by email"
          mt="xs"
          checked={smtp !== null}
          onChange={() => set({ smtp: smtp ? null : (query.data.smtp ?? NEW_SMTP) })}
        />
        {smtp && (
          <>
            <Group gap="xs" align="flex-start" wrap="nowrap">
              <TextInput
                flex={1}
                label="Mail server (SMTP)"
                value={smtp.host}
                error={at['smtp.host']}
                onChange={(event) => setSmtp({ host: event.currentTarget.value })}
              />
              <NumberInput
                w={80}
                label="Port"
                hideControls
                allowDecimal={false}
                value={smtp.port}
                error={Boolean(at['smtp.port'])}
                onChange={(port) => setSmtp({ port: Number(port) })}
              />
              <Select
                w={120}
                label="Encryption"
                data={SECURITIES}
                value={smtp.security}
                onChange={(way) => setSmtp({ security: way as Smtp['security'] })}
              />
            </Group>
            <Group gap="xs" align="flex-start" grow>
              <TextInput
                label="User name"
                autoComplete="off"
                value={smtp.user}
                onChange={(event) => setSmtp({ user: event.currentTarget.value })}
              />
              <PasswordInput
                label="Its password"
                autoComplete="new-password"
                placeholder={query.data.smtp?.user ? 'As before' : undefined}
                visibilityToggleButtonProps={REVEAL}
                value={smtp.password ?? ''}
                onChange={(event) => setSmtp({ password: event.currentTarget.value || undefined })}
              />
            </Group>
            <TextInput
              label="Sent from"
              value={smtp.from}
              error={at['smtp.from']}
              onChange={(event) => setSmtp({ from: event.currentTarget.value })}
            />
          </>
        )}
        <ErrorNote error={rest ?? test.error} />
        <Group gap="xs" mt="xs">
          <Button type="submit" disabled={!isEdited} loading={save.isPending}>
            Save
          </Button>
          {smtp && (
            <Button variant="default" disabled={isEdited} loading={test.isPending} onClick={() => test.mutate({})}>
              Send me a test
            </Button>
          )}
        </Group>
      </Stack>
    </form>
  );
}
