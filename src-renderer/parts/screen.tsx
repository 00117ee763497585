import { Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './screen.module.css';

interface HeaderProps {
  title: ReactNode;
  about?: ReactNode;
  before?: ReactNode;
  children?: ReactNode;
}

export function ScreenHeader({ title, about, before, children }: HeaderProps): ReactNode {
  return (
    <header className={classes.header}>
      {before}
      <div className={classes.titles}>
        <Title order={1} size="h3" dir="auto" className={classes.title}>
          {title}
        </Title>
        {about && (
          <Text c="dimmed" size="xs" truncate>
            {about}
          </Text>
        )}
      </div>
      <Group gap="xs" wrap="nowrap">
        {children}
      </Group>
    </header>
  );
}

export function ScreenBody({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.body}>{children}</div>;
}

/** A dialog's buttons. */
export function Actions({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group justify="flex-end" gap="xs" mt="xs">
      {children}
    </Group>
  );
}
