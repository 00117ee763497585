import { Button, Tabs } from '@mantine/core';
import { IconFolderOpen, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { SettingsTab } from '../additions/settings-tab';
import { useAppState } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { ScreenHeader } from '../parts/screen';
import { UnpublishedExtensions } from '../sync/unpublished-extensions';
import { WebhookDialog } from '../webhooks/webhook-dialog';
import { WebhooksTab } from '../webhooks/webhooks-tab';
import classes from './extensions.module.css';
import { ModulesTab } from './modules-tab';
import { NewExtensionDialog } from './new-extension-dialog';

export function ExtensionsScreen(): ReactNode {
  const list = useRead('extensions.list', {});
  const isAdmin = useAppState().user.role === 'admin';
  const openFolder = useAct('extensions.openFolder');
  const [tab, setTab] = useState<string | null>('modules');
  const [creating, setCreating] = useState(false);
  const NewDialog = tab === 'webhooks' ? WebhookDialog : NewExtensionDialog;
  return (
    <>
      <ScreenHeader title="Extensions" about={list.data?.folder}>
        {tab !== 'webhooks' && (
          <Button variant="default" leftSection={<IconFolderOpen size={16} />} onClick={() => openFolder.mutate({})}>
            Open folder
          </Button>
        )}
        <Button leftSection={<IconPlus size={16} />} onClick={() => setCreating(true)}>
          {tab === 'webhooks' ? 'New webhook' : 'New extension'}
        </Button>
      </ScreenHeader>
      <Tabs className={classes.modules} value={tab} onChange={setTab} keepMounted={false}>
        <Tabs.List px={20} pt={6}>
          <Tabs.Tab value="modules">Modules</Tabs.Tab>
          <Tabs.Tab value="settings">Settings</Tabs.Tab>
          {isAdmin && <Tabs.Tab value="webhooks">Webhooks</Tabs.Tab>}
        </Tabs.List>
        <Tabs.Panel value="modules" className={classes.modules}>
          <UnpublishedExtensions mx={20} mt={12} flex="none" />
          <ModulesTab />
        </Tabs.Panel>
        <Tabs.Panel value="settings" className={classes.modules}>
          <SettingsTab />
        </Tabs.Panel>
        <Tabs.Panel value="webhooks" className={classes.modules}>
          <WebhooksTab />
        </Tabs.Panel>
      </Tabs>
      {creating && <NewDialog onClose={() => setCreating(false)} />}
    </>
  );
}
