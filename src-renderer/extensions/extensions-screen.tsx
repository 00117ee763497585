import { Badge, Button, Switch, Table, Text } from '@mantine/core';
import { IconFolderOpen, IconPlus, IconPuzzle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { ExtensionSummary } from '../../src-shared/operations/extensions';
import { useAct, useRead } from '../core/queries';
import { ScreenHeader } from '../parts/screen';
import { Empty, Pending } from '../parts/states';
import classes from './extensions.module.css';
import { LogPanel } from './log-panel';
import { NewExtensionDialog } from './new-extension-dialog';

function stateOf({ state, error, warnings }: ExtensionSummary): { text: string; colour: string } {
  if (state === 'off') return { text: 'Off', colour: 'gray' };
  if (state === 'broken') return { text: 'Did not load', colour: 'red' };
  if (state === 'stopped') return { text: 'Stopped', colour: 'red' };
  if (error) return { text: 'Has failed', colour: 'red' };
  return warnings.length > 0 ? { text: 'Check names', colour: 'yellow' } : { text: 'Running', colour: 'pine' };
}

function ModuleRow({ module }: { module: ExtensionSummary }): ReactNode {
  const { file, state, targets, error, warnings } = module;
  const toggle = useAct('extensions.switch');
  const { text, colour } = stateOf(module);
  return (
    <Table.Tr>
      <Table.Td w={60} pl={20}>
        <Switch
          aria-label={`Run ${file}`}
          checked={state !== 'off' && state !== 'stopped'}
          onChange={(event) => toggle.mutate({ file, on: event.currentTarget.checked })}
        />
      </Table.Td>
      <Table.Td>
        <Text fw={500}>{file}</Text>
        {error && (
          <Text size="xs" c="var(--mantine-color-error)" className={classes.message}>
            {error}
          </Text>
        )}
        {warnings.map((warning) => (
          <Text key={warning} size="xs" c="var(--mantine-color-yellow-light-color)" className={classes.message}>
            {warning}
          </Text>
        ))}
      </Table.Td>
      <Table.Td w={280}>
        {targets.length === 0 && <Text c="dimmed">No form</Text>}
        {[...new Set(targets.map(({ profile, entity }) => `${profile} › ${entity}`))].map((target) => (
          <Text key={target}>{target}</Text>
        ))}
      </Table.Td>
      <Table.Td w={140}>
        <Badge color={colour}>{text}</Badge>
      </Table.Td>
    </Table.Tr>
  );
}

export function ExtensionsScreen(): ReactNode {
  const list = useRead('extensions.list', {});
  const openFolder = useAct('extensions.openFolder');
  const [creating, setCreating] = useState(false);
  const modules = list.data?.modules;
  return (
    <>
      <ScreenHeader title="Extensions" about={list.data?.folder}>
        <Button variant="default" leftSection={<IconFolderOpen size={16} />} onClick={() => openFolder.mutate({})}>
          Open folder
        </Button>
        <Button leftSection={<IconPlus size={16} />} onClick={() => setCreating(true)}>
          New extension
        </Button>
      </ScreenHeader>
      <div className={classes.modules}>
        {!modules && <Pending query={list} />}
        {modules?.length === 0 && (
          <Empty
            icon={IconPuzzle}
            title="No extensions"
            text="Drop a .ts or .js module into the folder to give a form rules of its own. It loads at once."
          />
        )}
        {modules && modules.length > 0 && (
          <Table stickyHeader verticalSpacing={8} aria-label="Modules">
            <Table.Thead>
              <Table.Tr>
                <Table.Th pl={20}>On</Table.Th>
                <Table.Th>Module</Table.Th>
                <Table.Th>Applies to</Table.Th>
                <Table.Th>State</Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {modules.map((module) => (
                <ModuleRow key={module.file} module={module} />
              ))}
            </Table.Tbody>
          </Table>
        )}
      </div>
      <LogPanel />
      {creating && <NewExtensionDialog onClose={() => setCreating(false)} />}
    </>
  );
}
