import { Alert, Button, Checkbox, Group, NumberInput, Stack, Switch, Text, TextInput, Title } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { sameJson } from '../../src-shared/json';
import type { ServingState } from '../../src-shared/operations/serving';
import { placeErrors } from '../accounts/field-errors';
import { SecretText } from '../accounts/secret-text';
import { useAppState } from '../core/app-state';
import { queryClient, useAct, useRead } from '../core/queries';
import { ErrorNote, Pending } from '../parts/states';

function ServingForm({ state }: { state: ServingState }): ReactNode {
  const [settings, set] = useSetState(state.settings);
  const save = useAct('serving.set', {
    inline: true,
    onDone: (result) => {
      queryClient.setQueryData(['serving.get', {}], result);
      set(result.settings);
    },
  });
  const { at, rest } = placeErrors(save.error, ['settings.host', 'settings.port']);
  const isShared = !/^(127\.|localhost$|\[?::1\]?$)/i.test(settings.host.trim());
  const hasTls = settings.tlsCert !== '' || settings.tlsKey !== '';
  const path = (name: 'tlsCert' | 'tlsKey', label: string): ReactNode => (
    <TextInput
      label={label}
      placeholder="The path of a PEM file"
      value={settings[name]}
      onChange={(event) => set({ [name]: event.currentTarget.value })}
    />
  );
  return (
    <form
      aria-label="Serving"
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate({ on: state.on, settings });
      }}
    >
      <Stack gap="sm">
        <Switch
          label="Serve this workspace"
          description="To browsers and programs that sign in, whenever it is open here."
          checked={save.isPending ? save.variables.on : state.on}
          onChange={(event) => save.isPending || save.mutate({ on: event.currentTarget.checked, settings })}
        />
        {state.address && (
          <div role="status">
            <SecretText text={state.address} label="Address of the server" />
            <Text c="dimmed" size="xs" mt={4}>
              The REST API is described at {state.address}/api/docs
            </Text>
          </div>
        )}
        {state.problem && (
          <Alert color="red" icon={<IconAlertTriangle size={18} />} title="It is not being served">
            {state.problem}
          </Alert>
        )}
        <ErrorNote error={rest} />
        <Group align="start" gap="sm" wrap="nowrap">
          <TextInput
            flex={1}
            label="Listen on"
            description="127.0.0.1 is this computer alone, and 0.0.0.0 all its networks."
            value={settings.host}
            error={at['settings.host']}
            onChange={(event) => set({ host: event.currentTarget.value })}
          />
          <NumberInput
            w={100}
            label="Port"
            hideControls
            min={0}
            max={65_535}
            allowDecimal={false}
            allowNegative={false}
            value={settings.port}
            error={at['settings.port']}
            onChange={(port) => set({ port: Number(port) })}
          />
        </Group>
        {(isShared || hasTls) && (
          <>
            {path('tlsCert', 'TLS certificate')}
            {path('tlsKey', 'TLS key')}
          </>
        )}
        {isShared && !hasTls && (
          <Checkbox
            label="Allow plain HTTP"
            description="Anyone on the network can then read passwords and records."
            checked={settings.insecure}
            onChange={(event) => set({ insecure: event.currentTarget.checked })}
          />
        )}
        <Group>
          <Button
            type="submit"
            variant="default"
            loading={save.isPending}
            disabled={sameJson(settings, state.settings) && !state.problem}
          >
            {state.problem && sameJson(settings, state.settings) ? 'Try again' : 'Apply'}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

export function ServingSection(): ReactNode {
  const isLocal = useAppState().folder !== null;
  const query = useRead('serving.get', {}, { enabled: isLocal });
  return (
    <Stack>
      <Title order={2} size="h4">
        Server and REST API
      </Title>
      {!isLocal && (
        <Text c="dimmed">
          This workspace is served at {location.origin}, which can be changed only on the computer that has it.{' '}
          <Text component="a" href="/api/docs" td="underline" inherit>
            See the REST API.
          </Text>
        </Text>
      )}
      {isLocal && (query.data ? <ServingForm state={query.data} /> : <Pending query={query} />)}
    </Stack>
  );
}
