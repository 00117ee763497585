import { Button, Group } from '@mantine/core';
import { type ReactNode, useContext } from 'react';
import { showMoment } from '../../src-shared/fields/stamp';
import { SHELF_KINDS, type ShelvedBackup } from '../../src-shared/operations/backups';
import { sizeText } from '../../src-shared/text/size';
import { PlainTable } from '../accounts/plain-table';
import { AppStateContext } from '../core/app-state';
import { useAct } from '../core/queries';
import { shownDateFormat } from '../language/core-text';

/** As `useMoment`, but also where no workspace is open to give a date format. */
export function useAnyMoment(): (iso: string) => string {
  const dateFormat = shownDateFormat(useContext(AppStateContext)?.settings.dateFormat);
  return (iso) => showMoment(iso, { dateFormat });
}

interface Props {
  shelf: ShelvedBackup[];
  /** Left out for a window on another computer, which can restore nothing. */
  onRestore?(backup: ShelvedBackup): void;
}

export function ShelfTable({ shelf, onRestore }: Props): ReactNode {
  const moment = useAnyMoment();
  const open = useAct('workspace.open');
  const actions = (backup: ShelvedBackup): ReactNode => (
    <Group gap={0} justify="flex-end" wrap="nowrap">
      {backup.kind === 'replaced' && (
        <Button
          variant="subtle"
          size="compact-sm"
          aria-label={`Open the workspace as it was at ${moment(backup.at)}`}
          onClick={() => open.mutate({ folder: backup.path })}
        >
          Open
        </Button>
      )}
      <Button
        variant="subtle"
        size="compact-sm"
        aria-label={`Restore the backup of ${moment(backup.at)}`}
        onClick={() => onRestore?.(backup)}
      >
        Restore…
      </Button>
    </Group>
  );
  return (
    <PlainTable
      label="Automatic backups"
      columns={['Made', 'Kind', 'Size', ...(onRestore ? [''] : [])]}
      rows={shelf.map((backup) => [
        backup.path,
        moment(backup.at),
        SHELF_KINDS[backup.kind],
        sizeText(backup.bytes),
        ...(onRestore ? [actions(backup)] : []),
      ])}
    />
  );
}
