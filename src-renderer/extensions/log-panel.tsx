import { Badge, Group, Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { LogLevel } from '../../src-shared/settings';
import { useMoment } from '../core/app-state';
import { useRead } from '../core/queries';
import { Pending } from '../parts/states';
import classes from './extensions.module.css';
import { LogLevelSelect } from './log-level-select';

const LEVELS: Record<LogLevel, { name: string; colour: string }> = {
  debug: { name: 'Detail', colour: 'gray' },
  info: { name: 'Message', colour: 'blue' },
  warn: { name: 'Warning', colour: 'yellow' },
  error: { name: 'Error', colour: 'red' },
};

export function LogPanel(): ReactNode {
  const log = useRead('log.recent', {});
  const moment = useMoment();
  return (
    <section className={classes.log} aria-label="Log">
      <Group justify="space-between" px={20} py={6}>
        <Title order={2} size="h5">
          Log
        </Title>
        <LogLevelSelect aria-label="Log level" size="xs" />
      </Group>
      <div className={classes.entries} tabIndex={0} role="group" aria-label="Lines of the log">
        {!log.data && <Pending query={log} />}
        {log.data?.length === 0 && (
          <Text c="dimmed" px={20}>
            Nothing has been logged.
          </Text>
        )}
        <Table fz="xs" horizontalSpacing={10} verticalSpacing={4}>
          <Table.Tbody>
            {log.data?.map(({ time, level, file, line, message }, index) => (
              <Table.Tr key={index}>
                <Table.Td pl={20} className={classes.tight}>
                  {time && moment(time)}
                </Table.Td>
                <Table.Td className={classes.tight}>
                  <Badge size="sm" color={LEVELS[level].colour} w={66}>
                    {LEVELS[level].name}
                  </Badge>
                </Table.Td>
                <Table.Td className={classes.tight}>{line ? `${file}:${line}` : (file ?? 'Fieldstone')}</Table.Td>
                <Table.Td className={classes.message}>{message}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
    </section>
  );
}
