import { Group, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './home.module.css';

export function Card({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section className={classes.card} aria-label={title}>
      <Group justify="space-between" mb="xs" mih={28}>
        <Title order={2} size="h5">
          {title}
        </Title>
        {aside}
      </Group>
      {children}
    </section>
  );
}
