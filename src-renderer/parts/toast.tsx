import { Button, Group } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { FieldstoneError, messageOf } from '../../src-shared/errors';
import type { Notice } from '../../src-shared/operations/forms';

export const NOTICE_COLOURS: Record<Notice['level'], string> = {
  info: 'blue',
  success: 'pine',
  warning: 'yellow',
  error: 'red',
};

const closeButtonProps = { 'aria-label': 'Dismiss' };

export function toast({ level, message }: Notice): void {
  notifications.show({
    color: NOTICE_COLOURS[level],
    message,
    closeButtonProps,
    autoClose: level === 'success' ? 3000 : 10_000,
  });
}

export function toastError(error: unknown): void {
  const details = error instanceof FieldstoneError ? error.details.slice(0, 5).map((detail) => detail.message) : [];
  toast({ level: 'error', message: [messageOf(error), ...details].join(' ') });
}

export function toastUndo(message: string, undo: () => void): void {
  const id = crypto.randomUUID();
  const onClick = (): void => {
    notifications.hide(id);
    undo();
  };
  notifications.show({
    id,
    closeButtonProps,
    autoClose: 10_000,
    message: (
      <Group justify="space-between" wrap="nowrap">
        {message}
        <Button variant="subtle" size="compact-sm" onClick={onClick}>
          Undo
        </Button>
      </Group>
    ),
  });
}
