import { Button, Modal, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Progress } from '../../src-shared/operations/jobs';
import { JobProgress } from '../parts/job-progress';
import { Actions } from '../parts/screen';
import { useReturnFocus } from '../parts/use-return-focus';

interface Props {
  title: string;
  /** While it lasts, only its Cancel ends the dialog. */
  work?: { isPending: boolean; progress: Progress | null; cancel(): void };
  /** The label of the button that closes it. */
  action?: string;
  otherActions?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** Long work, and then what came of it. */
export function ReportDialog({ title, work, action = 'Done', otherActions, onClose, children }: Props): ReactNode {
  useReturnFocus();
  const isBusy = work?.isPending === true;
  return (
    <Modal
      opened
      title={title}
      size={560}
      withCloseButton={!isBusy}
      closeOnEscape={!isBusy}
      closeOnClickOutside={false}
      onClose={onClose}
    >
      <Stack gap="sm" style={{ overflowWrap: 'anywhere' }}>
        {children}
        {isBusy ? (
          <JobProgress progress={work.progress} onCancel={work.cancel} />
        ) : (
          <Actions>
            {otherActions}
            <Button onClick={onClose} autoFocus data-autofocus>
              {action}
            </Button>
          </Actions>
        )}
      </Stack>
    </Modal>
  );
}
