import { Alert, Button, Select, Stack, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type PreviewColumn, RECORD_ID } from '../../src-shared/operations/imports';
import { counted } from '../../src-shared/text/wording';
import { useLabel } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { JobProgress } from '../parts/job-progress';
import { ScreenBody } from '../parts/screen';
import { ErrorNote } from '../parts/states';
import { AwaitedTable } from './awaited-table';
import classes from './import.module.css';
import { Questions, RangeInput, SettingInput, SheetSelect } from './questions';
import { SavedMappings } from './saved-mappings';
import { StepFooter } from './step-footer';
import { targetsOf } from './targets';
import type { Reading } from './use-reading';
import type { Wizard } from './wizard';

const LEFT_OUT = '';

interface Props {
  view: EntityView;
  wizard: Wizard;
  reading: Reading<'imports.preview'>;
}

function ColumnTable({
  view,
  columns,
  onChoose,
}: {
  view: EntityView;
  columns: PreviewColumn[];
  onChoose(column: string, target: string | null): void;
}): ReactNode {
  const data = [{ value: LEFT_OUT, label: 'Leave out' }, ...targetsOf(view)];
  return (
    <Table verticalSpacing={4} aria-label="Columns">
      <Table.Thead>
        <Table.Tr>
          <Table.Th w="26%">Column</Table.Th>
          <Table.Th>First values</Table.Th>
          <Table.Th w={250}>Goes to</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {columns.map(({ name, target, use, samples }) => (
          <Table.Tr key={name}>
            <Table.Th scope="row" fw={500} style={{ overflowWrap: 'anywhere' }}>
              {name}
            </Table.Th>
            <Table.Td className={classes.samples}>{samples.length > 0 ? samples.join(' · ') : 'Empty'}</Table.Td>
            <Table.Td>
              <Select
                size="xs"
                aria-label={`Field for ${name}`}
                searchable
                placeholder={use ?? 'Left out'}
                data={data}
                value={target}
                onFocus={(event) => event.currentTarget.select()}
                onChange={(chosen) => onChoose(name, chosen || null)}
              />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export function ColumnsStep({ view, wizard, reading }: Props): ReactNode {
  const label = useLabel();
  const { options, change } = wizard;
  const { job, last, isCurrent, asked } = reading;
  const chosen = new Map(Object.entries(options.map ?? {}));
  const columns = (last?.columns ?? []).map((column) =>
    chosen.has(column.name) ? { ...column, target: chosen.get(column.name) ?? null } : column,
  );
  const targets = columns.map(({ target }) => target);
  const choose = (column: string, target: string | null): void => {
    const displaced = columns.filter((other) => other.name !== column && target !== null && other.target === target);
    const left = columns.find(({ name }) => name === column)?.target;
    const map = { ...options.map, ...Object.fromEntries(displaced.map(({ name }) => [name, null])), [column]: target };
    change({ map, ...(left === options.match && { match: undefined }) });
  };
  const missing = view.fields.filter(
    (field) =>
      field.required &&
      !targets.some((target) => target?.split('@')[0] === field.key) &&
      field.type !== 'code' &&
      !(field.type === 'children' && last?.source) &&
      !field.compute &&
      !field.defaultFrom &&
      field.default === undefined &&
      !field.visibleIf,
  );
  const matchable = targetsOf(view).filter(({ value }) => targets.includes(value) && !value.includes('@'));
  const leftOut = columns.filter(({ target, use }) => target === null && use === undefined).length;
  const open = last?.questions ?? [];
  const status =
    open.length > 0
      ? `${counted(open.length, 'question')} to answer`
      : last &&
        `${counted(last.rowCount, last.source ? 'submission' : 'row')}${leftOut > 0 ? `, with ${counted(leftOut, 'column')} left out` : ''}`;

  return (
    <>
      <ScreenBody>
        <div className={classes.split}>
          <Stack gap="sm">
            <ErrorNote error={job.error} />
            {job.isPending && !last && <AwaitedTable />}
            <Questions asked={asked} open={open} wizard={wizard} />
            {last?.source && (
              <Alert color="blue">
                These are submissions from {last.source}. Each is known by its instance ID, so none comes in twice.
              </Alert>
            )}
            {last?.obstacle && <Alert color="yellow">{last.obstacle}</Alert>}
            {columns.length > 0 && missing.length > 0 && !last?.obstacle && (
              <Alert color="blue">
                No column goes to {missing.map((field) => label(field.label)).join(', ')}, which a new record must have.
              </Alert>
            )}
            {columns.length > 0 && <ColumnTable view={view} columns={columns} onChoose={choose} />}
          </Stack>
          {last && (
            <Stack gap="sm">
              {!open.some(({ setting }) => setting === 'sheet') && <SheetSelect {...last} wizard={wizard} />}
              {columns.length > 0 && (
                <>
                  <Select
                    label="Update the records that have the same"
                    placeholder={
                      last.source
                        ? 'Instance ID'
                        : targets.includes(RECORD_ID)
                          ? 'Id'
                          : 'None: every row is a new record'
                    }
                    description="A row with no such record makes a new one."
                    clearable
                    clearButtonProps={{ 'aria-label': 'Update no records' }}
                    data={matchable}
                    value={options.match ?? null}
                    onChange={(match) => change({ match: match ?? undefined })}
                  />
                  <SavedMappings where={view.where} columns={columns} wizard={wizard} />
                </>
              )}
              {last.hasCells && !open.some(({ setting }) => setting === 'range') && <RangeInput wizard={wizard} />}
              {(last.hasShortYears || options.yearsFrom !== undefined) && (
                <SettingInput
                  label="Years of two digits start at"
                  placeholder="Such as 1930"
                  value={options.yearsFrom?.toString()}
                  onChange={(year) => change({ yearsFrom: /^[1-9]\d{3}$/.test(year) ? Number(year) : undefined })}
                />
              )}
            </Stack>
          )}
        </div>
      </ScreenBody>
      <StepFooter
        onBack={wizard.restart}
        status={job.isPending ? <JobProgress progress={job.progress} /> : <Text c="dimmed">{status}</Text>}
      >
        <Button
          disabled={!isCurrent || open.length > 0 || Boolean(last?.obstacle)}
          onClick={() => wizard.goTo('preview')}
        >
          Preview
        </Button>
      </StepFooter>
    </>
  );
}
