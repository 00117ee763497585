import { Alert, Loader, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ROLE_NAMES } from '../../src-shared/accounts/rights';
import { messageOf } from '../../src-shared/errors';
import { useAct, useRead } from '../core/queries';
import { DoorForm, DoorLink } from './door-form';
import { placeErrors } from './field-errors';
import { NewPassword } from './new-password';

const CODE_LETTERS = 16;

/** The code is checked as soon as it is whole, before anyone thinks up a password. */
export function InvitationForm({
  given,
  onDone,
  onBack,
}: {
  given: string;
  onDone(): void;
  onBack(): void;
}): ReactNode {
  const [code, setCode] = useState(given);
  const [name, setName] = useState('');
  const [password, setPassword] = useState('');
  const isWhole =
    (code.trim().split('/').at(-1) ?? '').replace(/\W/g, '').length >= CODE_LETTERS || (given !== '' && code === given);
  const check = useRead('invites.validate', { code }, { enabled: isWhole });
  const accept = useAct('invites.accept', { inline: true, onDone });
  const { at, rest } = placeErrors(accept.error, ['code', 'name', 'password']);
  const invitation = check.data;
  return (
    <DoorForm
      title="Accept an invitation"
      action={invitation && 'Join and sign in'}
      isPending={accept.isPending}
      error={rest}
      onSubmit={() => invitation && accept.mutate({ code, name, password })}
      links={<DoorLink onClick={onBack}>Back to sign-in</DoorLink>}
    >
      <TextInput
        label="Invitation code or link"
        placeholder="XXXX-XXXX-XXXX-XXXX"
        autoComplete="off"
        autoFocus={given === ''}
        rightSection={check.isFetching && <Loader size="xs" />}
        value={code}
        error={check.error ? messageOf(check.error) : at.code}
        onChange={(event) => setCode(event.currentTarget.value)}
      />
      {invitation && (
        <>
          <Alert>
            {invitation.email} is invited to {invitation.organisation}, with the role {ROLE_NAMES[invitation.role]}.
          </Alert>
          <TextInput
            label="Your name"
            description="A record's history shows it."
            autoComplete="name"
            autoFocus
            value={name}
            error={at.name}
            onChange={(event) => setName(event.currentTarget.value)}
          />
          <NewPassword value={password} error={at.password} onChange={setPassword} />
        </>
      )}
    </DoorForm>
  );
}
