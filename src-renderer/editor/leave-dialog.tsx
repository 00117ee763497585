import { Button, Modal, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Actions } from '../parts/screen';
import { useReturnFocus } from '../parts/use-return-focus';

export function LeaveDialog({ onLeave, onStay }: { onLeave(discard: boolean): void; onStay(): void }): ReactNode {
  useReturnFocus();
  return (
    <Modal opened title="Leave without saving?" onClose={onStay}>
      <Text mb="md">You can keep what you typed as a draft, and finish it later.</Text>
      <Actions>
        <Button variant="default" onClick={onStay} data-autofocus>
          Keep editing
        </Button>
        <Button variant="default" onClick={() => onLeave(false)}>
          Keep as draft
        </Button>
        <Button color="red" onClick={() => onLeave(true)}>
          Discard
        </Button>
      </Actions>
    </Modal>
  );
}
