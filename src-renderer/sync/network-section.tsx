import { Anchor, Button, Group, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import { placeErrors } from '../accounts/field-errors';
import { Section } from '../backups/section';
import { Warnings } from '../backups/warnings';
import { useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { useRead } from '../core/queries';
import { type Job, useJob } from '../core/use-job';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote } from '../parts/states';
import { ReportDialog } from './report-dialog';
import { Aftermath, contentsOf, Received } from './reports';

/** How others can come to this laptop. */
function ServingHint(): ReactNode {
  const isAdmin = useAppState().user.role === 'admin';
  const address = useRead('serving.get', {}, { enabled: isAdmin }).data?.address;
  const isLoopback = /^https?:\/\/(127\.|localhost:|\[::1\])/i.test(address ?? '');
  const hint = (): string => {
    if (!isAdmin)
      return 'To let others sync with this laptop, an administrator switches on “Serve this workspace” in the settings.';
    if (!address) return 'To let others sync with this laptop, switch on “Serve this workspace”, listening on 0.0.0.0.';
    if (isLoopback) return `Only this computer can reach ${address}. To let others sync with it, listen on 0.0.0.0.`;
    return `Others can sync with this laptop at ${address} while Fieldstone is open here.`;
  };
  return (
    <Text size="xs" c="dimmed">
      {hint()}{' '}
      {isAdmin && (
        <Anchor component={Link} href={paths.settings} inherit underline="always">
          Open the settings
        </Anchor>
      )}
    </Text>
  );
}

function Exchange({ job, address }: { job: Job<'sync.with'>; address: string }): ReactNode {
  const isAdmin = useAppState().user.role === 'admin';
  const { at } = placeErrors(job.error, ['address', 'enrolHub']);
  const { data, isPending, isCancelled } = job;
  if (at.enrolHub && isAdmin)
    return (
      <FormDialog
        title="Make this hub your registry’s?"
        action="Enrol the hub"
        size={520}
        onSubmit={() => job.mutate({ address, enrolHub: true })}
        onClose={job.reset}
      >
        {/* It takes the focus, so that a second Enter enrols nothing. */}
        <Text fw={600} style={{ overflowWrap: 'anywhere', outline: 'none' }} tabIndex={-1} data-autofocus>
          {address}
        </Text>
        <Text>
          This is a hub that belongs to no registry yet. If you enrol it, it gets every record, attachment and account,
          and whoever runs it can read them. All your devices can then sync with it.
        </Text>
        <Text>Go on only if your organisation runs it, and you are sure of the address.</Text>
      </FormDialog>
    );
  if (at.address || !(isPending || isCancelled || data || job.error)) return null;
  // The detail about a new hub is advice for the command line.
  const error = at.enrolHub ? new FieldstoneError('refused', messageOf(job.error)) : job.error;
  const retry = error && (
    <Button variant="default" onClick={() => job.mutate({ address, enrolHub: false })}>
      Try again
    </Button>
  );
  const ending = data ? 'The sync is done' : 'The sync did not finish';
  return (
    <ReportDialog
      title={isPending ? `Syncing with ${address}` : ending}
      work={job}
      action={data ? 'Done' : 'Close'}
      otherActions={retry}
      onClose={job.reset}
    >
      <ErrorNote error={error} />
      {isCancelled && (
        <Text>It was cancelled. What has been exchanged is kept, and the next sync goes on from there.</Text>
      )}
      {data && (
        <>
          <Text>{contentsOf(data.sent) ? `Sent ${contentsOf(data.sent)}.` : 'There was nothing to send.'}</Text>
          <Received report={data.received} />
          <Warnings warnings={data.sent.warnings} />
          <Aftermath report={data.received} />
        </>
      )}
    </ReportDialog>
  );
}

export function NetworkSection({ remembered }: { remembered: string | null }): ReactNode {
  const isLocal = useAppState().folder !== null;
  const [typed, setTyped] = useState<string | null>(null);
  const job = useJob('sync.with', () => setTyped(null));
  const address = typed ?? remembered ?? '';
  return (
    <Section title="Over a network" about="Send and receive in one go, with another laptop or with a hub.">
      {isLocal ? (
        <>
          <form
            aria-label="Sync over a network"
            onSubmit={(event) => {
              event.preventDefault();
              job.mutate({ address, enrolHub: false });
            }}
          >
            <Group gap="xs" wrap="nowrap" align="flex-start">
              <TextInput
                flex={1}
                aria-label="Address"
                placeholder="Its address, such as 192.168.1.20:8420"
                maxLength={2000}
                spellCheck={false}
                value={address}
                error={placeErrors(job.error, ['address']).at.address}
                onChange={(event) => setTyped(event.currentTarget.value)}
              />
              <Button type="submit">Sync now</Button>
            </Group>
          </form>
          <ServingHint />
          <Exchange job={job} address={address.trim()} />
        </>
      ) : (
        <Text>
          Other devices can sync with this workspace at {location.origin}. It can itself sync with an address only from
          the computer that has it.
        </Text>
      )}
    </Section>
  );
}
