import { ActionIcon, Anchor, Badge, Button, Group, Table, Text } from '@mantine/core';
import { IconFileCertificate, IconFileImport, IconPlus, IconTrash } from '@tabler/icons-react';
import { lazy, type ReactNode, Suspense, useMemo, useState } from 'react';
import { Link, useLocation, useRoute } from 'wouter';
import { Sources } from '../../src-shared/documents/sources';
import type { TemplateSummary } from '../../src-shared/operations/documents';
import type { Profile } from '../../src-shared/profile/profile';
import { counted, quoted } from '../../src-shared/text/wording';
import { useAppState, useLabel } from '../core/app-state';
import { call } from '../core/call';
import { download } from '../core/download';
import { paths } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { Empty, Loading, Pending } from '../parts/states';
import { toastError, toastUndo } from '../parts/toast';
import { ImportTemplateDialog } from './import-template-dialog';
import { NewTemplateDialog } from './new-template-dialog';

const TemplateDesigner = lazy(() => import('./template-designer'));

const SHEETS = 'Every record also has a plain record sheet, which needs no template.';

const pathOf = (profile: string, key: string): string => `${paths.templates(profile)}/${key}`;

async function exportTemplate(profile: string, key: string): Promise<void> {
  const { template } = await call('documents.template', { profile, key });
  download(`${key}.json`, `${JSON.stringify(template, null, 2)}\n`);
}

function DeleteDialog({
  profile,
  summary,
  onClose,
}: {
  profile: string;
  summary: TemplateSummary;
  onClose(): void;
}): ReactNode {
  const deleting = useAct('documents.deleteTemplate', {
    inline: true,
    onDone({ template }) {
      onClose();
      const undo = (): void =>
        void call('documents.saveTemplate', { profile, template, replaces: null }).catch(toastError);
      if (summary.mistakes.length === 0) toastUndo(`Deleted ${quoted(summary.label)}.`, undo);
    },
  });
  return (
    <FormDialog
      title={`Delete ${quoted(summary.label)}?`}
      action="Delete"
      destructive
      work={deleting}
      onSubmit={() => deleting.mutate({ profile, key: summary.key })}
      onClose={onClose}
    >
      <Text>No record changes, and the documents that were issued stay in their history.</Text>
    </FormDialog>
  );
}

function TemplateList({ sources }: { sources: Sources }): ReactNode {
  const { key: profile, entities } = sources.profile;
  const templates = useRead('documents.templates', { profile });
  const labelOf = useLabel();
  const [, navigate] = useLocation();
  const [open, setOpen] = useState<'new' | 'import' | TemplateSummary | null>(null);
  const close = (): void => setOpen(null);
  const add = (
    <>
      <Button variant="default" leftSection={<IconFileImport size={16} />} onClick={() => setOpen('import')}>
        Import a template
      </Button>
      <Button leftSection={<IconPlus size={16} />} onClick={() => setOpen('new')}>
        New template
      </Button>
    </>
  );
  const row = (summary: TemplateSummary): ReactNode => {
    const { key, label, entity, mistakes, hasDraft } = summary;
    return (
      <Table.Tr key={key}>
        <Table.Td>
          {sources.entity(entity) ? (
            <Anchor component={Link} href={pathOf(profile, key)} size="sm" fw={500} dir="auto">
              {label}
            </Anchor>
          ) : (
            label
          )}
        </Table.Td>
        <Table.Td>{labelOf(entities.find((each) => each.key === entity)?.label) || '–'}</Table.Td>
        <Table.Td>
          <Group gap={6}>
            {mistakes.length > 0 ? (
              <Badge color="red">{counted(mistakes.length, 'mistake')}</Badge>
            ) : (
              <Badge>Ready</Badge>
            )}
            {hasDraft && <Badge color="yellow">Unsaved changes</Badge>}
          </Group>
          {mistakes.slice(0, 3).map(({ place, message }) => (
            <Text key={place + message} size="xs" c="dimmed" mt={2}>
              {place}: {message}
            </Text>
          ))}
        </Table.Td>
        <Table.Td>
          <Group gap={4} justify="flex-end" wrap="nowrap">
            <Button
              variant="subtle"
              size="compact-sm"
              aria-label={`Export ${label}`}
              onClick={() => void exportTemplate(profile, key).catch(toastError)}
            >
              Export
            </Button>
            <ActionIcon variant="subtle" color="gray" aria-label={`Delete ${label}`} onClick={() => setOpen(summary)}>
              <IconTrash size={16} />
            </ActionIcon>
          </Group>
        </Table.Td>
      </Table.Tr>
    );
  };
  return (
    <>
      <ScreenHeader title="Templates" about="The certificates and other documents that officers can print">
        {Boolean(templates.data?.length) && add}
      </ScreenHeader>
      {!templates.data ? (
        <Pending query={templates} />
      ) : templates.data.length === 0 ? (
        <Empty
          icon={IconFileCertificate}
          title="No templates yet"
          text={`Design a certificate, a letter or a card. ${SHEETS}`}
        >
          {add}
        </Empty>
      ) : (
        <ScreenBody>
          <Table withTableBorder verticalSpacing="xs" maw={980}>
            <Table.Thead>
              <Table.Tr>
                <Table.Th w="35%">Template</Table.Th>
                <Table.Th w="20%">For records of</Table.Th>
                <Table.Th>State</Table.Th>
                <Table.Td w={130} />
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>{templates.data.map(row)}</Table.Tbody>
          </Table>
          <Text c="dimmed" mt="sm">
            To print, open a record or select some in a list, and press Print. {SHEETS}
          </Text>
        </ScreenBody>
      )}
      {open === 'new' && (
        <NewTemplateDialog
          sources={sources}
          templates={templates.data ?? []}
          onCreated={(key) => navigate(pathOf(profile, key))}
          onClose={close}
        />
      )}
      {open === 'import' && <ImportTemplateDialog profile={profile} templates={templates.data ?? []} onClose={close} />}
      {open && typeof open === 'object' && <DeleteDialog profile={profile} summary={open} onClose={close} />}
    </>
  );
}

export default function TemplatesScreen({ profile }: { profile: Profile }): ReactNode {
  const { language } = useAppState().settings;
  const sources = useMemo(() => new Sources(profile, language), [profile, language]);
  const [, route] = useRoute('/p/:profile/:screen/:key');
  const [, navigate] = useLocation();
  if (!route) return <TemplateList sources={sources} />;
  return (
    <Suspense fallback={<Loading />}>
      <TemplateDesigner
        key={route.key}
        sources={sources}
        templateKey={route.key}
        onLeave={() => navigate(paths.templates(profile.key))}
      />
    </Suspense>
  );
}
