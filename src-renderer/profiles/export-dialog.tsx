import { Group, Modal, Radio, Stack, Tabs, Text, Textarea, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { BUNDLE_EXTENSION, type BundleDetails } from '../../src-shared/bundles/details';
import type { OutputOf } from '../../src-shared/operations/table';
import { counted } from '../../src-shared/text/wording';
import { bytesOf, download } from '../core/download';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote, Pending } from '../parts/states';
import { CODE_STYLES, type DetailsProps, References, Requirements } from './export-conditions';
import { RecordChoices } from './export-records';

const TITLE = 'Export this profile';

interface Props {
  profile: string;
  onClose(): void;
}

function About({ details, change }: DetailsProps): ReactNode {
  const bind = (name: 'name' | 'version' | 'author' | 'comment'): object => ({
    value: details[name],
    maxLength: name === 'comment' ? 5000 : 200,
    onChange: (event: { currentTarget: { value: string } }) => change({ [name]: event.currentTarget.value }),
  });
  return (
    <Stack gap="sm">
      <Group align="start">
        <TextInput label="Name" required flex={2} {...bind('name')} />
        <TextInput label="Version" required flex={1} {...bind('version')} />
      </Group>
      <TextInput label="Author" {...bind('author')} />
      <Textarea label="Comment" rows={3} {...bind('comment')} />
    </Stack>
  );
}

function Scripts({ details, change }: DetailsProps): ReactNode {
  const script = (name: 'beforeImport' | 'afterImport', label: string, body: string): ReactNode => (
    <Textarea
      label={label}
      rows={5}
      spellCheck={false}
      styles={CODE_STYLES}
      placeholder={`export default ({ records, isUpdate }) => {\n  ${body}\n};`}
      value={details[name]}
      onChange={(event) => change({ [name]: event.currentTarget.value })}
    />
  );
  return (
    <Stack gap="sm">
      <Text c="dimmed">Scripts can write records. If one fails, the whole import is undone.</Text>
      {script('beforeImport', 'Before the import', "if (isUpdate) console.log(records.count('Person'));")}
      {script('afterImport', 'After the import', "if (!isUpdate) records.create('Office', { name: 'Head office' });")}
    </Stack>
  );
}

function ExportForm({ profile, start, onClose }: Props & { start: OutputOf<'profiles.bundle'> }): ReactNode {
  const [kind, setKind] = useState<'bundle' | 'plain'>('bundle');
  const [details, setDetails] = useState(start.details);
  const run = useAct('profiles.export', {
    inline: true,
    onDone({ base64 }, input) {
      download(profile + (input.details ? BUNDLE_EXTENSION : '.json'), bytesOf(base64));
      onClose();
    },
  });
  const editing = { details, change: (change: Partial<BundleDetails>) => setDetails({ ...details, ...change }) };
  const needed = [
    details.name,
    details.version,
    ...details.requirements.flatMap(({ test, message }) => [test, message]),
    ...details.references.map(({ name }) => name),
  ];
  const isComplete = needed.every((text) => text.trim() !== '');
  return (
    <FormDialog
      title={TITLE}
      action="Export"
      size={760}
      ready={kind === 'plain' || isComplete}
      work={{ isPending: run.isPending, error: null }}
      onSubmit={() => run.mutate({ profile, ...(kind === 'bundle' && { details }) })}
      onClose={onClose}
    >
      <Radio.Group aria-label="Kind of file" value={kind} onChange={setKind}>
        <Group grow align="start">
          <Radio
            value="bundle"
            label="A bundle (.fieldstone)"
            description={`With ${counted(start.extensions.length, 'extension')}, ${counted(start.views, 'saved view')} and its list columns`}
          />
          <Radio
            value="plain"
            label="The profile alone (.json)"
            description="Its entities, lookups and units, as text"
          />
        </Group>
      </Radio.Group>
      {kind === 'bundle' && (
        <Tabs defaultValue="about" styles={{ panel: { height: 350, overflowY: 'auto', padding: '12px 2px 2px' } }}>
          <Tabs.List>
            <Tabs.Tab value="about">About</Tabs.Tab>
            <Tabs.Tab value="records">Reference records</Tabs.Tab>
            <Tabs.Tab value="requirements">Requirements</Tabs.Tab>
            <Tabs.Tab value="references">References</Tabs.Tab>
            <Tabs.Tab value="scripts">Scripts</Tabs.Tab>
          </Tabs.List>
          <Tabs.Panel value="about">
            <About {...editing} />
            {start.extensions.length > 0 && (
              <Text size="xs" c="dimmed" mt="sm">
                Extensions: {start.extensions.join(', ')}
              </Text>
            )}
          </Tabs.Panel>
          <Tabs.Panel value="records">
            <RecordChoices {...editing} profile={profile} entities={start.entities} />
          </Tabs.Panel>
          <Tabs.Panel value="requirements">
            <Requirements {...editing} />
          </Tabs.Panel>
          <Tabs.Panel value="references">
            <References {...editing} />
          </Tabs.Panel>
          <Tabs.Panel value="scripts">
            <Scripts {...editing} />
          </Tabs.Panel>
        </Tabs>
      )}
      {kind === 'bundle' && !isComplete && (
        <Text size="xs" c="dimmed">
          The bundle needs a name and a version, each requirement a test and a message, and each reference a name.
        </Text>
      )}
      <ErrorNote error={run.error} places />
    </FormDialog>
  );
}

export function ExportDialog({ profile, onClose }: Props): ReactNode {
  const start = useRead('profiles.bundle', { profile });
  // What is cached is from before the last export, which changed the details.
  if (start.data && start.isFetchedAfterMount)
    return <ExportForm profile={profile} start={start.data} onClose={onClose} />;
  return (
    <Modal opened title={TITLE} size={760} onClose={onClose}>
      <Pending query={start} />
    </Modal>
  );
}
