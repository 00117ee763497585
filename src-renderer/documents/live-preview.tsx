import { Group, Loader, Select, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Template } from '../../src-shared/documents/template';
import type { MadeDocument } from '../../src-shared/operations/documents';
import { counted } from '../../src-shared/text/wording';
import { call } from '../core/call';
import { useRead } from '../core/queries';
import { useJob } from '../core/use-job';
import { ErrorNote, Loading } from '../parts/states';
import classes from './designer.module.css';
import { Flaws } from './flaws';
import { PdfView } from './pdf-view';

const SETTLE_MS = 300;

type Choice = { value: string; label: string };

/** The template as it stands, on a record of the designer's choice. */
export function LivePreview({ profile, template }: { profile: string; template: Template }): ReactNode {
  const [chosen, setChosen] = useState<Choice>();
  const [typed, setTyped] = useState('');
  const query = { profile, entity: template.entity, columns: [], offset: 0, limit: 30 };
  const latest = useRead('records.list', query);
  const choicesIn = (rows: { id: string; title: string }[] = []): Choice[] =>
    rows.map(({ id, title }) => ({ value: id, label: title }));
  const record = chosen ?? choicesIn(latest.data?.rows)[0];
  const search = typed === record?.label ? '' : typed.slice(0, 500);
  const found = choicesIn(useRead('records.list', { ...query, search }, { keepPrevious: true }).data?.rows);

  const [made, setMade] = useState<MadeDocument>();
  const trial = useJob('documents.try');
  if (trial.data && trial.data !== made) setMade(trial.data);
  useEffect(() => () => void (made && call('transfers.discard', { id: made.file.id }).catch(() => {})), [made]);
  const [settled] = useDebouncedValue(template, SETTLE_MS);
  const id = latest.isPending ? undefined : (record?.value ?? null);
  // The name does not print, and may be empty while it is being typed.
  const make = useEffectEvent(
    () => id !== undefined && trial.mutate({ profile, id, template: { ...settled, label: 'Preview' } }),
  );
  useEffect(() => void make(), [settled, id]);

  return (
    <section className={classes.preview} aria-label="Live preview">
      <Group gap="xs" wrap="nowrap" className={classes.previewBar}>
        <Select
          size="xs"
          w={240}
          aria-label="Record to preview"
          placeholder="No records yet"
          searchable
          disabled={!record}
          nothingFoundMessage="No record matches"
          filter={({ options }) =>
            options.filter(
              (option) => !search || found.some(({ value }) => 'value' in option && value === option.value),
            )
          }
          data={record && !found.some(({ value }) => value === record.value) ? [record, ...found] : found}
          value={record?.value ?? null}
          onSearchChange={setTyped}
          onChange={(_id, option) => setChosen(option ?? undefined)}
        />
        <Text size="xs" c="dimmed" flex={1}>
          {made && counted(made.pages, 'page')}
        </Text>
        {trial.isPending && <Loader size="xs" role="status" aria-label="Updating the preview" />}
      </Group>
      <ErrorNote error={trial.error} places />
      {made && <Flaws {...made} />}
      {made ? <PdfView file={made.file} /> : !trial.error && <Loading />}
    </section>
  );
}
