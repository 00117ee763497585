import { Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { UnitImport } from '../../src-shared/operations/units';
import { counted } from '../../src-shared/text/wording';
import { Remarks } from '../parts/remarks';

export function ImportPreview({ report: { levels, problems, notes } }: { report: UnitImport }): ReactNode {
  return (
    <>
      <Group gap="xs" role="list" aria-label="Units in the file">
        {levels.map(({ name, units, added }, depth) => (
          <Paper key={depth} role="listitem" withBorder px="sm" py={6} flex="1 0 110px">
            <Text size="xs" c="dimmed" truncate>
              {name}
            </Text>
            <Text>
              <b>{units.toLocaleString()}</b> ({added === 0 ? 'none' : added === units ? 'all' : added.toLocaleString()}{' '}
              new)
            </Text>
          </Paper>
        ))}
      </Group>
      {problems.length === 0 && levels.every(({ added }) => added === 0) && (
        <Text>The profile already has every unit in this file.</Text>
      )}
      <Remarks title={`${counted(problems.length, 'problem')} to mend first`} colour="red" remarks={problems} />
      <Remarks title={counted(notes.length, 'note')} colour="gray" remarks={notes} />
    </>
  );
}
