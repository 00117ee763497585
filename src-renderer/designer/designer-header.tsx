import { ActionIcon, Button, Menu, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconAlertCircle, IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { placeName } from '../../src-shared/design/place-name';
import { labelIn } from '../../src-shared/profile/label';
import { counted } from '../../src-shared/text/wording';
import { FormDialog } from '../parts/form-dialog';
import { ScreenHeader } from '../parts/screen';
import { useDesign } from './design-session';
import { placeOfMistake, type TabProps } from './place';
import { PublishDialog } from './publish-dialog';
import { VersionsDrawer } from './versions-drawer';

const MISTAKES_SHOWN = 20;

export function DesignerHeader({ onGo }: Pick<TabProps, 'onGo'>): ReactNode {
  const { session, draft, published, past, future, mistakes, unkept, language } = useDesign();
  const [open, setOpen] = useState<'publish' | 'versions' | 'discard' | null>(null);
  const close = (): void => setOpen(null);
  const isChanged = draft !== published;
  useHotkeys([
    ['mod+Z', () => open ?? session.undo()],
    ['mod+shift+Z', () => open ?? session.redo()],
    ['mod+Y', () => open ?? session.redo()],
  ]);
  const status = isChanged ? 'A draft. The forms do not change until you publish it.' : 'As published.';
  return (
    <ScreenHeader
      title={`Design ${labelIn(published.label, language)}`}
      about={unkept ? `The draft could not be kept. ${unkept}` : status}
    >
      {mistakes.length > 0 && (
        <Menu shadow="md" width={460} position="bottom-end">
          <Menu.Target>
            <Button variant="light" color="red" leftSection={<IconAlertCircle size={16} />}>
              {counted(mistakes.length, 'mistake')}
            </Button>
          </Menu.Target>
          <Menu.Dropdown mah="70vh" style={{ overflowY: 'auto' }}>
            {mistakes.slice(0, MISTAKES_SHOWN).map(({ place, message }, index) => (
              <Menu.Item key={index} onClick={() => onGo(placeOfMistake(place))}>
                {message}
                <Text size="xs" c="dimmed">
                  {placeName(draft, place, language)}
                </Text>
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
      <ActionIcon
        variant="default"
        size={36}
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        disabled={past.length === 0}
        onClick={() => session.undo()}
      >
        <IconArrowBackUp size={18} />
      </ActionIcon>
      <ActionIcon
        variant="default"
        size={36}
        aria-label="Redo"
        title="Redo (Ctrl+Y)"
        disabled={future.length === 0}
        onClick={() => session.redo()}
      >
        <IconArrowForwardUp size={18} />
      </ActionIcon>
      <Button variant="default" onClick={() => setOpen('versions')}>
        Versions
      </Button>
      <Button variant="default" disabled={!isChanged} onClick={() => setOpen('discard')}>
        Discard the draft
      </Button>
      <Button disabled={!isChanged || mistakes.length > 0} onClick={() => setOpen('publish')}>
        Publish…
      </Button>
      {open === 'publish' && <PublishDialog onClose={close} />}
      {open === 'versions' && <VersionsDrawer onClose={close} />}
      {open === 'discard' && (
        <FormDialog
          title="Discard the draft?"
          action="Discard"
          destructive
          onSubmit={() => (session.edit(() => published), close())}
          onClose={close}
        >
          <Text>The profile stays as it is published. Undo brings the draft back until you leave the designer.</Text>
        </FormDialog>
      )}
    </ScreenHeader>
  );
}
