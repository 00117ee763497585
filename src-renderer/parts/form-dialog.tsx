import { Button, Modal, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Actions } from './screen';
import { ErrorNote } from './states';
import { useReturnFocus } from './use-return-focus';

interface Props {
  title: string;
  /** The label of the button that submits. */
  action: string;
  ready?: boolean;
  destructive?: boolean;
  size?: string | number;
  /** The operation that the dialog sets off. */
  work?: { isPending: boolean; error: unknown };
  onSubmit(): void;
  onClose(): void;
  children: ReactNode;
}

/** A dialog that asks for something, or for a yes, and shows a refusal in place. */
export function FormDialog({
  title,
  action,
  ready = true,
  destructive,
  size,
  work,
  onSubmit,
  onClose,
  children,
}: Props): ReactNode {
  useReturnFocus();
  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false}>
      <form
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          if (ready && !work?.isPending) onSubmit();
        }}
      >
        <Stack gap="sm">
          {children}
          <ErrorNote error={work?.error} />
          <Actions>
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button
              type="submit"
              color={destructive ? 'red' : undefined}
              disabled={!ready}
              loading={work?.isPending}
              data-autofocus={ready || undefined}
            >
              {action}
            </Button>
          </Actions>
        </Stack>
      </form>
    </Modal>
  );
}
