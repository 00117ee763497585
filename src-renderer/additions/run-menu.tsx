import { Button, type ButtonProps, Menu, NavLink } from '@mantine/core';
import { IconBolt, IconChevronRight } from '@tabler/icons-react';
import { type ReactElement, type ReactNode, useRef, useState } from 'react';
import type { Addition } from '../../src-shared/operations/additions';
import { useAppEvent } from '../core/call';
import type { InEntity } from '../core/paths';
import { toast } from '../parts/toast';
import { RunDialog } from './running';
import { idOf, useAdditions } from './use-additions';

interface Props {
  additions: Addition[];
  ids?: string[];
  position: 'bottom-end' | 'right-start';
  /** Why none can run now. */
  obstacle?: string;
  onWritten?(): void;
  children: ReactElement;
}

function RunMenu({ additions, ids = [], position, obstacle, onWritten, children }: Props): ReactNode {
  const [chosen, setChosen] = useState<Addition | null>(null);
  return (
    <>
      {additions.length > 0 && (
        <Menu position={position} shadow="md" withInitialFocusPlaceholder={false}>
          <Menu.Target>{children}</Menu.Target>
          <Menu.Dropdown maw={360} mah="70vh" style={{ overflowY: 'auto' }}>
            {obstacle && <Menu.Label>{obstacle}</Menu.Label>}
            {additions.map((addition) => (
              <Menu.Item key={idOf(addition)} disabled={obstacle !== undefined} onClick={() => setChosen(addition)}>
                {addition.label}…
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
      {chosen && (
        <RunDialog
          launch={{ addition: chosen, ids, values: {} }}
          onWritten={onWritten}
          onClose={() => setChosen(null)}
        />
      )}
    </>
  );
}

/** The actions that extensions offer for these records. */
export function ActionsMenu({
  where,
  ids,
  dirty,
  look,
  onWritten,
}: {
  where: InEntity;
  ids: string[];
  dirty?: boolean;
  look: ButtonProps;
  onWritten?(): void;
}): ReactNode {
  const additions = useAdditions('action', where);
  return (
    <RunMenu
      {...{ additions, ids, onWritten }}
      position="bottom-end"
      obstacle={dirty ? 'Save the record first.' : undefined}
    >
      <Button {...look} leftSection={<IconBolt size={16} />}>
        Actions
      </Button>
    </RunMenu>
  );
}

/** The sidebar's item for a profile's commands. The native menu opens it too. */
export function CommandsMenu({ profile, className }: { profile: string; className: string | undefined }): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  useAppEvent((event) => {
    if (!('command' in event) || event.command !== 'commands') return;
    if (button.current) button.current.click();
    else toast({ level: 'info', message: 'No extension adds a command to this profile.' });
  });
  return (
    <RunMenu additions={useAdditions('command', { profile })} position="right-start">
      <NavLink
        ref={button}
        component="button"
        label="Commands"
        leftSection={<IconBolt size={17} stroke={1.6} />}
        rightSection={<IconChevronRight size={14} />}
        className={className}
      />
    </RunMenu>
  );
}
