import { Badge, Switch, Table, Text } from '@mantine/core';
import { IconPuzzle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Addition, ADDITION_LABELS } from '../../src-shared/operations/additions';
import type { ExtensionSummary } from '../../src-shared/operations/extensions';
import { useAct, useRead } from '../core/queries';
import { Empty, Pending } from '../parts/states';
import classes from './extensions.module.css';
import { LogPanel } from './log-panel';
import { isTroubled } from './trouble';

function stateOf({ state, error, warnings }: ExtensionSummary): { text: string; colour: string } {
  if (state === 'off') return { text: 'Off', colour: 'gray' };
  if (state === 'broken') return { text: 'Did not load', colour: 'red' };
  if (state === 'stopped') return { text: 'Stopped', colour: 'red' };
  if (error) return { text: 'Has failed', colour: 'red' };
  return warnings.length > 0 ? { text: 'Check names', colour: 'yellow' } : { text: 'Running', colour: 'pine' };
}

function Added({ what, where }: { what: string; where: string }): ReactNode {
  return (
    <Text>
      {what}{' '}
      <Text span size="xs" c="dimmed" ml={4}>
        {where}
      </Text>
    </Text>
  );
}

function ModuleRow({ module, additions }: { module: ExtensionSummary; additions: Addition[] }): ReactNode {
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
      <Table.Td w={440}>
        {targets.length + additions.length === 0 && <Text c="dimmed">Nothing</Text>}
        {[...new Set(targets.map(({ profile, entity }) => `${profile} › ${entity}`))].map((target) => (
          <Added key={target} what="Form rules" where={target} />
        ))}
        {additions.map(({ kind, label, place, address }) => (
          <Added key={address.profile + address.key} what={`${ADDITION_LABELS[kind]}: ${label}`} where={place} />
        ))}
      </Table.Td>
      <Table.Td w={140}>
        <Badge color={colour}>{text}</Badge>
      </Table.Td>
    </Table.Tr>
  );
}

export function ModulesTab(): ReactNode {
  const list = useRead('extensions.list', {});
  const additions = useRead('extensions.additions', {}).data ?? [];
  // What is wrong comes first, where a long list cannot hide it.
  const modules = list.data?.modules.toSorted((a, b) => Number(isTroubled(b)) - Number(isTroubled(a)));
  return (
    <>
      <div className={classes.modules}>
        {!modules && <Pending query={list} />}
        {modules?.length === 0 && (
          <Empty
            icon={IconPuzzle}
            title="No extensions"
            text="Drop a .ts or .js module into the folder to add rules, commands, tabs or cards. It loads at once."
          />
        )}
        {modules && modules.length > 0 && (
          <Table stickyHeader verticalSpacing={8} aria-label="Modules">
            <Table.Thead>
              <Table.Tr>
                <Table.Th pl={20}>On</Table.Th>
                <Table.Th>Module</Table.Th>
                <Table.Th>Adds</Table.Th>
                <Table.Th>State</Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {modules.map((module) => (
                <ModuleRow
                  key={module.file}
                  module={module}
                  additions={additions.filter(({ address }) => address.file === module.file)}
                />
              ))}
            </Table.Tbody>
          </Table>
        )}
      </div>
      <LogPanel />
    </>
  );
}
