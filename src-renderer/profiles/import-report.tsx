import { Alert, Badge, Group, List, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ProfileImport } from '../../src-shared/operations/profiles';
import type { ImportNote } from '../../src-shared/profile/import-note';
import { counted } from '../../src-shared/text/wording';

const OUTCOMES: Record<ProfileImport['outcome'], { text: string; colour: string }> = {
  added: { text: 'New', colour: 'pine' },
  updated: { text: 'To update', colour: 'yellow' },
  unchanged: { text: 'Already here', colour: 'gray' },
};

function Details({ summary, lines, open }: { summary: string; lines: ReactNode[]; open?: boolean }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <details open={open}>
      <Text component="summary" mt={4} style={{ cursor: 'pointer' }}>
        {summary}
      </Text>
      <List size="xs" spacing={4} mt={4} style={{ overflowWrap: 'anywhere' }}>
        {lines.map((line, index) => (
          <List.Item key={index}>{line}</List.Item>
        ))}
      </List>
    </details>
  );
}

const noteLines = (notes: ImportNote[]): ReactNode[] =>
  notes.map(({ place, message }) => (
    <>
      <b>{place}:</b> {message}
    </>
  ));

export function ImportReport({ report }: { report: ProfileImport }): ReactNode {
  const { label, outcome, entities, fields, lookups, warnings = [], bundle } = report;
  const lost = report.notes.filter(({ losesRule }) => losesRule);
  const notes = report.notes.filter(({ losesRule }) => !losesRule);
  const changes = [...report.changes, ...(bundle?.changes ?? [])];
  return (
    <Paper withBorder p="sm" component="section" aria-label={label}>
      <Group justify="space-between" wrap="nowrap">
        <Text fw={600}>{label}</Text>
        <Badge color={OUTCOMES[outcome].colour}>{OUTCOMES[outcome].text}</Badge>
      </Group>
      <Text size="xs" c="dimmed">
        {[counted(entities, 'entity', 'entities'), counted(fields, 'field'), counted(lookups, 'lookup')].join(' · ')}
      </Text>
      {warnings.map(({ summary, records }) => (
        <Alert key={summary} color="yellow" mt={6} pt={4}>
          <Details summary={summary} lines={records} />
        </Alert>
      ))}
      {lost.length > 0 && (
        <Alert color="yellow" mt={6} pt={4}>
          <Details summary={`${counted(lost.length, 'rule')} cannot carry over`} lines={noteLines(lost)} open />
        </Alert>
      )}
      <Details
        summary={counted(changes.length, 'change')}
        lines={changes}
        open={bundle !== undefined && changes.length <= 6}
      />
      <Details summary={`${counted(notes.length, 'note')} on what differs from the file`} lines={noteLines(notes)} />
    </Paper>
  );
}
