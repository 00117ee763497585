import { Button, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { ErrorNote } from '../parts/states';

interface Props {
  title: string;
  about?: ReactNode;
  /** The label of the button that submits. Without one there is nothing to submit yet. */
  action?: string;
  ready?: boolean;
  isPending?: boolean;
  error?: unknown;
  onSubmit(): void;
  children: ReactNode;
  /** The other ways in. */
  links?: ReactNode;
}

export function DoorForm({
  title,
  about,
  action,
  ready = true,
  isPending,
  error,
  onSubmit,
  children,
  links,
}: Props): ReactNode {
  return (
    <form
      noValidate
      aria-label={title}
      onSubmit={(event) => {
        event.preventDefault();
        if (ready && !isPending) onSubmit();
      }}
    >
      <Stack gap="sm">
        <div>
          <Title order={1} size="h3">
            {title}
          </Title>
          {about && <Text c="dimmed">{about}</Text>}
        </div>
        {children}
        <ErrorNote error={error} />
        {action && (
          <Button type="submit" mt={4} disabled={!ready} loading={isPending}>
            {action}
          </Button>
        )}
        {links}
      </Stack>
    </form>
  );
}

export function DoorLink({ onClick, children }: { onClick(): void; children: ReactNode }): ReactNode {
  return (
    <Button variant="subtle" size="compact-sm" fw={500} onClick={onClick}>
      {children}
    </Button>
  );
}
