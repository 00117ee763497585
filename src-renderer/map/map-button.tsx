import { ActionIcon, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface Props {
  label: string;
  icon: Icon;
  disabled?: boolean;
  /** For a button that stays down. */
  pressed?: boolean;
  tip?: 'left' | 'bottom';
  onClick(): void;
}

export function MapButton({ label, icon: Picture, pressed, tip = 'left', ...rest }: Props): ReactNode {
  return (
    <Tooltip label={label} position={tip}>
      <ActionIcon variant={pressed ? 'light' : 'default'} size={30} aria-label={label} aria-pressed={pressed} {...rest}>
        <Picture size={17} stroke={1.7} />
      </ActionIcon>
    </Tooltip>
  );
}
