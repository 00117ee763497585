import { Alert, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { TemplateSummary } from '../../src-shared/operations/documents';
import { PROFILE_FILE_LIMIT } from '../../src-shared/operations/profiles';
import { quoted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { useAct } from '../core/queries';
import { base64Of } from '../core/read-file';
import { FileDrop } from '../parts/file-drop';
import { FormDialog } from '../parts/form-dialog';
import { ErrorNote } from '../parts/states';

interface Props {
  profile: string;
  templates: TemplateSummary[];
  onClose(): void;
}

export function ImportTemplateDialog({ profile, templates, onClose }: Props): ReactNode {
  const reading = useMutation({
    mutationFn: async (file: File) =>
      call('documents.readTemplate', {
        profile,
        fileName: file.name,
        base64: await base64Of(file, PROFILE_FILE_LIMIT),
      }),
  });
  const read = reading.data;
  const present = templates.find(({ key }) => key === read?.template.key);
  const name = quoted((present ?? read?.template)?.label ?? '');
  const saving = useAct('documents.saveTemplate', {
    inline: true,
    onDone: onClose,
  });
  return (
    <FormDialog
      title="Import a template"
      action={read?.replaces ? 'Replace' : 'Import'}
      ready={read !== undefined}
      work={{ isPending: saving.isPending, error: null }}
      onSubmit={() => read && saving.mutate({ profile, ...read })}
      onClose={onClose}
    >
      <FileDrop
        title={reading.variables?.name ?? 'Choose a file, or drop it here'}
        about="A template that Fieldstone has exported (.json)"
        accept=".json"
        onFile={(file) => {
          saving.reset();
          reading.mutate(file);
        }}
      />
      {read?.replaces === null && <Text>{`${name} is new to this profile.`}</Text>}
      {read?.replaces && (
        <Alert color="yellow">{`${name} is here already. The file replaces it, and any unsaved changes to it.`}</Alert>
      )}
      <ErrorNote error={reading.error ?? saving.error} places />
    </FormDialog>
  );
}
