import { Select, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { isActive } from '../../src-shared/profile/profile';
import { useAppState, useLabel } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toast } from '../parts/toast';

export function NewExtensionDialog({ onClose }: { onClose(): void }): ReactNode {
  const label = useLabel();
  const [profile, setProfile] = useState(useAppState().settings.profile);
  const [entity, setEntity] = useState<string | null>(null);
  const profiles = useRead('profiles.list', {}).data ?? [];
  const entities =
    useRead('profiles.get', { profile: profile ?? '' }, { enabled: profile !== null }).data?.profile.entities ?? [];
  const create = useAct('extensions.create', {
    inline: true,
    onDone({ path }) {
      toast({ level: 'info', message: `Wrote ${path}. Edit it, and it reloads when you save.` });
      onClose();
    },
  });
  return (
    <FormDialog
      title="New extension"
      action="Create"
      ready={entity !== null}
      work={create}
      onSubmit={() => profile && entity && create.mutate({ profile, entity })}
      onClose={onClose}
    >
      <Text c="dimmed">
        This writes a starter module, with typings that let a code editor complete the entity's fields.
      </Text>
      <Select
        label="Profile"
        data={profiles.map((each) => ({ value: each.key, label: label(each.label) }))}
        value={profile}
        onChange={(key) => {
          setProfile(key);
          setEntity(null);
        }}
      />
      <Select
        key={profile}
        label="Entity"
        placeholder="Choose an entity"
        data-autofocus
        data={entities.filter(isActive).map((each) => ({ value: each.key, label: label(each.label) }))}
        value={entity}
        onChange={setEntity}
      />
    </FormDialog>
  );
}
