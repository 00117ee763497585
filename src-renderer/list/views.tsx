import { Button, Menu, Text, TextInput } from '@mantine/core';
import { IconBookmark, IconCheck, IconChevronDown } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { ViewDefinition } from '../../src-shared/operations/records';
import { quoted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import type { InEntity } from '../core/paths';
import { useAct, useRead } from '../core/queries';
import { FormDialog } from '../parts/form-dialog';
import { toastError, toastUndo } from '../parts/toast';
import type { ListControl } from './list-state';

interface Props {
  where: InEntity;
  list: ListControl;
}

export function ViewsMenu({ where, list, onSave }: Props & { onSave(): void }): ReactNode {
  const views = useRead('views.list', where).data ?? [];
  const current = views.find(({ id }) => id === list.state.view);
  const remove = useAct('views.delete');
  const removeCurrent = (): void => {
    if (!current) return;
    const { id, name, definition } = current;
    const undo = (): void => void call('views.save', { ...where, name, definition }).catch(toastError);
    remove.mutate({ ...where, id }, { onSuccess: () => toastUndo(`Deleted the view ${quoted(name)}.`, undo) });
  };
  const tick = <IconCheck size={16} />;
  return (
    <Menu position="bottom-end" shadow="md" width={260}>
      <Menu.Target>
        <Button
          variant="default"
          maw={200}
          leftSection={<IconBookmark size={16} />}
          rightSection={<IconChevronDown size={14} />}
          aria-label={current ? `View: ${current.name}` : 'Views'}
        >
          {current?.name ?? 'Views'}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => list.replace({})}>All records</Menu.Item>
        {views.map(({ id, name, definition }) => (
          <Menu.Item
            key={id}
            rightSection={id === current?.id && tick}
            onClick={() => list.replace({ ...definition, view: id })}
          >
            {name}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item onClick={onSave}>Save as a view…</Menu.Item>
        {current && <Menu.Item onClick={removeCurrent}>Delete this view</Menu.Item>}
      </Menu.Dropdown>
    </Menu>
  );
}

export function SaveViewDialog({
  where,
  list,
  definition,
  onClose,
}: Props & { definition: ViewDefinition; onClose(): void }): ReactNode {
  const views = useRead('views.list', where).data ?? [];
  const [name, setName] = useState(views.find(({ id }) => id === list.state.view)?.name ?? '');
  const save = useAct('views.save', {
    inline: true,
    onDone({ id }) {
      list.change({ view: id });
      onClose();
    },
  });
  const replaces = views.some((view) => view.name === name.trim());
  return (
    <FormDialog
      title="Save as a view"
      action={replaces ? 'Replace' : 'Save'}
      ready={name.trim() !== ''}
      work={save}
      onSubmit={() => save.mutate({ ...where, name, definition })}
      onClose={onClose}
    >
      <Text c="dimmed">A view keeps the search, filters, order, columns and layout.</Text>
      <TextInput
        label="View name"
        maxLength={100}
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
        data-autofocus
      />
    </FormDialog>
  );
}
