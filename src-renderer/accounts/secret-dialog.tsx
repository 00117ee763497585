import { Alert, Button, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { IssuedCode } from '../../src-shared/operations/accounts';
import { useMoment } from '../core/app-state';
import { Actions } from '../parts/screen';
import { SecretText } from './secret-text';

export function SecretDialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <Modal opened title={title} size={560} onClose={onClose} closeOnClickOutside={false}>
      <Stack gap="sm">
        {children}
        <Actions>
          <Button data-autofocus onClick={onClose}>
            Done
          </Button>
        </Actions>
      </Stack>
    </Modal>
  );
}

/** `way` is what to choose on the sign-in screen. */
export function CodeDialog({
  title,
  way,
  issued,
  onClose,
}: {
  title: string;
  way: string;
  issued: IssuedCode;
  onClose(): void;
}): ReactNode {
  const { code, link, expiresAt, emailed } = issued;
  return (
    <SecretDialog title={title} onClose={onClose}>
      <Text>
        {emailed === true ? 'It has been sent by email. You can also give them this code' : 'Give them this code'}, to
        enter under “{way}” on the sign-in screen. It works once, until {useMoment()(expiresAt)}, and is not shown
        again.
      </Text>
      <SecretText text={code} label="Code" />
      {link && <SecretText text={link} label="Link" />}
      {typeof emailed === 'string' && <Alert color="yellow">{emailed}</Alert>}
    </SecretDialog>
  );
}
