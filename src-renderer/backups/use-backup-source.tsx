import { Button, Fieldset, Group, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { FieldstoneError } from '../../src-shared/errors';
import type { BackupSource } from '../../src-shared/operations/backups';
import { sizeText } from '../../src-shared/text/size';
import { useAct, useRead } from '../core/queries';
import { sendFile } from '../core/transfer';
import { FileDrop } from '../parts/file-drop';
import { JobProgress } from '../parts/job-progress';

interface Chosen {
  /** Null until a file has been named, or has arrived. */
  input: { source: BackupSource; passphrase?: string } | null;
  /** What is left of the work's error, once a wrong passphrase stands beside its field. */
  error: unknown;
  fields: ReactNode;
}

const wantsPassphrase = (error: unknown): error is FieldstoneError =>
  error instanceof FieldstoneError && error.details.some(({ field }) => field === 'passphrase');

/** The choice of a backup file. It asks for a passphrase once `work` has said that one is needed. */
export function useBackupSource(work: { error: unknown; isPending: boolean; reset(): void }, given = ''): Chosen {
  const isDesktop = useRead('app.places', {}).data?.canChooseFolder;
  const [path, setPath] = useState(given);
  const [passphrase, setPassphrase] = useState('');
  const [sent, setSent] = useState(0);
  const isShown = useRef(true);
  useEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);
  const upload = useMutation({
    mutationFn: (file: File) =>
      sendFile(file, {
        isSignedIn: false,
        onProgress(bytes) {
          setSent(bytes);
          return isShown.current;
        },
      }),
  });
  const startOver = (typed: string): void => {
    setPath(typed);
    setPassphrase('');
    upload.reset();
    work.reset();
  };
  const choose = useAct('restore.chooseFile', { onDone: (chosen) => chosen && startOver(chosen) });
  const file = upload.error ? undefined : upload.variables;
  const source = path.trim() ? { path } : upload.data;
  const isAsked = wantsPassphrase(work.error);
  const [tried, setTried] = useState('');
  if (work.isPending && tried !== passphrase) setTried(passphrase);

  const fields = given === '' && (
    <Fieldset variant="unstyled" mx={0} disabled={work.isPending || upload.isPending}>
      <Stack gap="sm">
        {isDesktop === false && (
          <FileDrop
            title={file?.name ?? 'Choose a backup file'}
            about={file ? sizeText(file.size) : 'Or drop it here.'}
            onFile={(chosen) => {
              startOver('');
              upload.mutate(chosen);
            }}
          />
        )}
        {upload.isPending && <JobProgress progress={{ label: 'Reading', done: sent, total: upload.variables.size }} />}
        <Group align="flex-end" gap="xs">
          <TextInput
            flex={1}
            label={isDesktop ? 'Backup file' : 'Or its path on this computer'}
            description={!isDesktop && 'A backup of more than 4 GB must be named this way.'}
            value={path}
            data-autofocus={isDesktop || undefined}
            onChange={(event) => startOver(event.currentTarget.value)}
          />
          {isDesktop && (
            <Button variant="default" onClick={() => choose.mutate({})}>
              Browse…
            </Button>
          )}
        </Group>
      </Stack>
    </Fieldset>
  );
  return {
    input: source ? { source, passphrase: passphrase || undefined } : null,
    error: upload.error ?? (isAsked ? null : work.error),
    fields: (
      <>
        {fields}
        {(isAsked || passphrase !== '') && (
          <PasswordInput
            label="Passphrase"
            description="This backup is encrypted."
            autoFocus
            autoComplete="off"
            readOnly={work.isPending}
            value={passphrase}
            error={isAsked && passphrase !== '' && passphrase === tried && 'That passphrase does not open this backup.'}
            onChange={(event) => setPassphrase(event.currentTarget.value)}
          />
        )}
      </>
    ),
  };
}
