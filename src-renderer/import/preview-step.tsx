import { Alert, Button, Checkbox, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { importSummary } from '../../src-shared/imports/wording';
import { counted } from '../../src-shared/text/wording';
import { useMoment } from '../core/app-state';
import type { EntityView } from '../core/entity-view';
import { JobProgress } from '../parts/job-progress';
import { Remarks } from '../parts/remarks';
import { ErrorNote } from '../parts/states';
import { AwaitedTable } from './awaited-table';
import classes from './import.module.css';
import { PreviewGrid } from './preview-grid';
import { StepFooter } from './step-footer';
import type { Reading } from './use-reading';
import type { Wizard } from './wizard';

export function PreviewStep({
  view,
  wizard,
  reading,
}: {
  view: EntityView;
  wizard: Wizard;
  reading: Reading<'imports.preview'>;
}): ReactNode {
  const moment = useMoment();
  const [showing, setShowing] = useState<'problems' | 'first' | null>(null);
  const { options, change } = wizard;
  const { job, last, isCurrent } = reading;
  const trial = last?.trial;
  const { rejected = 0, passed = 0, repairable = 0, unchanged = 0 } = trial?.report ?? {};
  const isWhole = trial !== undefined && trial !== null && trial.tried >= (last?.rowCount ?? 0);
  const onlyProblems = rejected > 0 && showing !== 'first';
  const isBlocked = rejected > 0 && !options.skipInvalid;
  const tick = (setting: 'skipInvalid' | 'again' | 'repair', label: string): ReactNode => (
    <Checkbox
      label={label}
      checked={options[setting] === true}
      onChange={(event) => change({ [setting]: event.currentTarget.checked })}
    />
  );
  const elsewhere = trial?.report.problems.filter(
    ({ row, column }) => column === null && !trial.rows.some((each) => each.row === row && each.outcome === 'rejected'),
  );

  return (
    <>
      <div className={classes.preview}>
        <ErrorNote error={job.error} />
        {job.isPending && !trial && <AwaitedTable />}
        {last && trial && (
          <>
            <Group justify="space-between">
              <Text role="status" fw={500}>
                {!isWhole &&
                  `The first ${trial.tried.toLocaleString()} of ${counted(last.rowCount, 'row')} were tried. `}
                {importSummary(trial.report, { would: true })}
              </Text>
              {rejected > 0 && (
                <SegmentedControl
                  size="xs"
                  aria-label="Rows shown"
                  value={onlyProblems ? 'problems' : 'first'}
                  onChange={setShowing}
                  data={[
                    { value: 'problems', label: 'With problems' },
                    { value: 'first', label: 'First rows' },
                  ]}
                />
              )}
            </Group>
            {last.earlier && (
              <Alert color="yellow">
                <Stack gap={6}>
                  {last.earlier.author} imported this file on {moment(last.earlier.at)}, so its rows make no new
                  records.
                  {tick('again', 'Make them a second time')}
                </Stack>
              </Alert>
            )}
            {last.source && (trial.report.alreadyImported > 0 || options.again) && (
              <Alert color="blue">
                <Stack gap={6}>
                  Submissions that have been imported before are passed over, and their records stay as they are.
                  {tick('again', 'Give those records the values in this file')}
                </Stack>
              </Alert>
            )}
            {(repairable > 0 || options.repair) && (
              <Alert color="blue">
                {tick(
                  'repair',
                  `Repair ${repairable > 0 ? counted(repairable, 'shape') : 'the shapes'}: one that crosses itself is split there, and an empty one is left blank`,
                )}
              </Alert>
            )}
            <Remarks title="How the file was read" colour="gray" remarks={trial.report.notes} />
            {trial.rows.filter(({ outcome }) => outcome === 'rejected').length < Math.min(rejected, 100) && (
              <Remarks title="On other sheets" colour="red" remarks={elsewhere ?? []} />
            )}
            {trial.rows.length > 0 && (
              <PreviewGrid
                view={view}
                columns={last.columns}
                rows={
                  onlyProblems ? trial.rows.filter(({ outcome }) => outcome === 'rejected') : trial.rows.slice(0, 50)
                }
                problems={trial.report.problems}
              />
            )}
          </>
        )}
      </div>
      <StepFooter
        onBack={() => wizard.goTo('columns')}
        status={
          job.isPending ? (
            <JobProgress progress={job.progress} />
          ) : (
            (rejected > 0 || !isWhole) &&
            trial &&
            tick('skipInvalid', 'Import the good rows, and give me the rejected ones in a file to mend')
          )
        }
      >
        <Button
          disabled={!isCurrent || !trial || isBlocked || (isWhole && passed === unchanged && rejected === 0)}
          onClick={() => wizard.goTo('import')}
        >
          {isWhole && passed > 0 && !isBlocked ? `Import ${counted(passed, 'row')}` : 'Import'}
        </Button>
      </StepFooter>
    </>
  );
}
