import { Button, List, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Transfer } from '../../src-shared/operations/jobs';
import type { PackReport } from '../../src-shared/operations/sync';
import { Warnings } from '../backups/warnings';
import { saveFile } from '../core/transfer';
import { ReportDialog } from './report-dialog';
import { contentsOf } from './reports';

interface Props {
  title: string;
  report: PackReport & { file: Transfer };
  /** What to do with the file. */
  steps: string[];
  onClose(): void;
}

export function SavedFileDialog({ title, report, steps, onClose }: Props): ReactNode {
  const contents = contentsOf(report);
  const again = (
    <Button variant="default" onClick={() => saveFile(report.file)}>
      Save it again
    </Button>
  );
  return (
    <ReportDialog title={title} otherActions={again} onClose={onClose}>
      <Text fw={600}>{report.file.name}</Text>
      <Text>
        {contents ? `It holds ${contents}.` : 'It holds no changes, and only tells what has arrived on this device.'}
      </Text>
      <Warnings warnings={report.warnings} />
      <List type="ordered" size="sm" spacing={4} pl={22}>
        {steps.map((step) => (
          <List.Item key={step}>{step}</List.Item>
        ))}
      </List>
    </ReportDialog>
  );
}
