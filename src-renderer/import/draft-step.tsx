import { Button, Checkbox, Select, Stack, Table, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FIELD_TYPES } from '../../src-shared/fields/catalogue';
import type { DraftField } from '../../src-shared/operations/imports';
import { counted, humanise } from '../../src-shared/text/wording';
import { useJob } from '../core/use-job';
import { JobProgress } from '../parts/job-progress';
import { ScreenBody } from '../parts/screen';
import { ErrorNote } from '../parts/states';
import classes from './import.module.css';
import { Questions, RangeInput, SheetSelect } from './questions';
import { StepFooter } from './step-footer';
import { useReading } from './use-reading';
import type { Wizard } from './wizard';

type Edit = Partial<DraftField> & { isLeftOut?: boolean };

/** Drafts an entity from the file's columns, for the user to correct. */
export function DraftStep({
  profile,
  wizard,
  onCreated,
}: {
  profile: string;
  wizard: Wizard;
  onCreated(entity: string): void;
}): ReactNode {
  const { file, options } = wizard;
  const { job, last, isCurrent, asked } = useReading('imports.draftEntity', { file, options });
  const [name, setName] = useState(humanise(file.name.replace(/\.\w+$/, '').replaceAll('-', ' ')).slice(0, 100));
  const [edits, setEdits] = useState(new Map<string, Edit>());
  const edit = (column: string, change: Edit): void =>
    setEdits(new Map(edits).set(column, { ...edits.get(column), ...change }));
  const rows = (last?.fields ?? []).map((field) => ({ ...field, ...edits.get(field.column) }));
  const fields = rows
    .filter(({ isLeftOut }) => !isLeftOut)
    .map(({ column, key, label, type }) => ({ column, key, label, type }));
  const create = useJob('imports.createEntity', ({ entity }) => {
    wizard.change({
      savedMap: Object.fromEntries(rows.map(({ column, key, isLeftOut }) => [column, isLeftOut ? null : key])),
    });
    onCreated(entity);
  });
  const open = last?.questions ?? [];
  const isReady =
    isCurrent &&
    open.length === 0 &&
    fields.length > 0 &&
    [name, ...fields.map(({ label }) => label)].every((text) => text.trim() !== '');
  const working = [job, create].find(({ isPending }) => isPending);

  return (
    <>
      <ScreenBody>
        <div className={classes.split}>
          <Stack gap="sm">
            <ErrorNote error={job.error ?? create.error} />
            <Questions asked={asked} open={open} wizard={wizard} />
            {rows.length > 0 && (
              <Table verticalSpacing={4} aria-label="Fields">
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th w="26%">Column</Table.Th>
                    <Table.Th>First values</Table.Th>
                    <Table.Th w={190}>Label</Table.Th>
                    <Table.Th w={170}>Type</Table.Th>
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {rows.map(({ column, samples, label, type, types, isLeftOut = false }) => (
                    <Table.Tr key={column}>
                      <Table.Td style={{ overflowWrap: 'anywhere' }}>
                        <Checkbox
                          label={column}
                          checked={!isLeftOut}
                          onChange={() => edit(column, { isLeftOut: !isLeftOut })}
                        />
                      </Table.Td>
                      <Table.Td className={classes.samples}>{samples.join(' · ')}</Table.Td>
                      <Table.Td>
                        <TextInput
                          size="xs"
                          aria-label={`Label of ${column}`}
                          disabled={isLeftOut}
                          error={label.trim() === ''}
                          value={label}
                          onChange={(event) => edit(column, { label: event.currentTarget.value })}
                        />
                      </Table.Td>
                      <Table.Td>
                        <Select
                          size="xs"
                          aria-label={`Type of ${column}`}
                          disabled={isLeftOut}
                          data={types.map((value) => ({ value, label: FIELD_TYPES[value].name }))}
                          value={type}
                          onChange={(chosen) => edit(column, { type: chosen as DraftField['type'] })}
                        />
                      </Table.Td>
                    </Table.Tr>
                  ))}
                </Table.Tbody>
              </Table>
            )}
          </Stack>
          {last && (
            <Stack gap="sm">
              <TextInput
                label="Name of the entity"
                description="Rules, sections and more can be added under Design."
                required
                maxLength={100}
                value={name}
                onChange={(event) => setName(event.currentTarget.value)}
              />
              {!open.some(({ setting }) => setting === 'sheet') && <SheetSelect {...last} wizard={wizard} />}
              {options.range !== undefined && !open.some(({ setting }) => setting === 'range') && (
                <RangeInput wizard={wizard} />
              )}
            </Stack>
          )}
        </div>
      </ScreenBody>
      <StepFooter
        onBack={wizard.restart}
        status={
          working ? (
            <JobProgress progress={working.progress} />
          ) : (
            <Text c="dimmed">
              {rows.length > 0 && `The types are guessed from all ${counted(last?.rowCount ?? 0, 'row')}.`}
            </Text>
          )
        }
      >
        <Button
          disabled={!isReady}
          loading={create.isPending}
          onClick={() => create.mutate({ profile, file, options, label: name, fields })}
        >
          Create the entity
        </Button>
      </StepFooter>
    </>
  );
}
