import { Alert, Anchor, Text } from '@mantine/core';
import { IconAlertTriangle, IconHourglass } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { MergeReport, PackReport } from '../../src-shared/operations/sync';
import { counted } from '../../src-shared/text/wording';
import { Warnings } from '../backups/warnings';
import { paths } from '../core/paths';

const listed = (counts: (string | false)[]): string =>
  new Intl.ListFormat('en-GB').format(counts.filter((each) => each !== false));

/** Empty if it holds nothing. */
export const contentsOf = ({ changes, attachments }: PackReport): string =>
  listed([changes > 0 && counted(changes, 'change'), attachments > 0 && counted(attachments, 'attachment')]);

function arrivalOf({ from, changes, created, updated, attachments }: MergeReport): string {
  const records = listed([
    created > 0 && counted(created, 'new record'),
    updated > 0 && counted(updated, 'changed record'),
    attachments > 0 && counted(attachments, 'attachment'),
  ]);
  if (records) return `Received ${records} from ${from}.`;
  return changes > 0
    ? `Received ${counted(changes, 'change')} from ${from}, but none to a record.`
    : `Nothing new came from ${from}.`;
}

export function Received({ report }: { report: MergeReport }): ReactNode {
  return (
    <>
      <Text>{arrivalOf(report)}</Text>
      {report.extensions.length > 0 && (
        <Text c="dimmed">An administrator has changed these extensions: {report.extensions.join(', ')}.</Text>
      )}
      <Warnings warnings={report.warnings} />
    </>
  );
}

export function WaitingNote({ waiting }: { waiting: number }): ReactNode {
  if (waiting === 0) return null;
  return (
    <Alert
      color="yellow"
      icon={<IconHourglass size={18} />}
      title={`${counted(waiting, 'change is', 'changes are')} waiting`}
    >
      They build on earlier changes that have not arrived here, and will show once those have. Nothing is lost. Import a
      file that was saved for this device or for all devices, or sync over a network.
    </Alert>
  );
}

/** What is left to do after a merge. */
export function Aftermath({ report: { waiting, conflicts, toReview } }: { report: MergeReport }): ReactNode {
  return (
    <>
      <WaitingNote waiting={waiting} />
      {conflicts > 0 && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />}>
          {counted(conflicts, 'conflict is', 'conflicts are')} open, where two devices changed the same thing. Every
          value is kept until someone chooses.{' '}
          <Anchor component={Link} href={paths.conflicts} inherit c="inherit" underline="always">
            See the conflicts
          </Anchor>
        </Alert>
      )}
      {toReview > 0 && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />}>
          {counted(toReview, 'record needs', 'records need')} a look under Review.
        </Alert>
      )}
    </>
  );
}
