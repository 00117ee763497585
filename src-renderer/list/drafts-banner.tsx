import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { DraftSummary } from '../../src-shared/operations/forms';
import { quoted } from '../../src-shared/text/wording';
import { useMoment } from '../core/app-state';
import { type InEntity, paths } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';

export function DraftsBanner({ where }: { where: InEntity }): ReactNode {
  const [, navigate] = useLocation();
  const moment = useMoment();
  const [doomed, setDoomed] = useState<DraftSummary | null>(null);
  const discard = useAct('drafts.discard', { inline: true, onDone: () => setDoomed(null) });
  const drafts =
    useRead('drafts.list', { profile: where.profile }).data?.filter(({ entity }) => entity === where.entity) ?? [];
  if (drafts.length === 0) return null;
  return (
    <Stack gap={6} px={20} pt={10} mah={160} flex="none" style={{ overflowY: 'auto' }}>
      {drafts.map((draft) => (
        <Alert key={draft.id} color="yellow" icon={<IconPencil size={18} />} flex="none" role="status">
          <Group gap="xs" wrap="nowrap">
            <Text flex={1} truncate>
              {draft.record ? 'Unsaved changes to' : 'Unsaved draft:'} <b>{draft.title}</b>, from{' '}
              {moment(draft.updatedAt)}
            </Text>
            <Button size="compact-xs" onClick={() => navigate(paths.edit(where, draft.record, draft.id))}>
              Continue
            </Button>
            <Button size="compact-xs" variant="default" onClick={() => setDoomed(draft)}>
              Discard
            </Button>
          </Group>
        </Alert>
      ))}
      {doomed && (
        <FormDialog
          title="Discard this draft?"
          action="Discard"
          destructive
          work={discard}
          onSubmit={() => discard.mutate({ form: doomed.id })}
          onClose={() => setDoomed(null)}
        >
          <Text>What was typed for {quoted(doomed.title)} and not saved will be lost.</Text>
        </FormDialog>
      )}
    </Stack>
  );
}
