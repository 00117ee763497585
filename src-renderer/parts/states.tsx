import { Alert, Button, Center, Group, List, Loader, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { type Icon, IconAlertTriangle, IconLock } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { FieldstoneError, messageOf } from '../../src-shared/errors';

interface EmptyProps {
  icon: Icon;
  title: string;
  text?: ReactNode;
  colour?: string;
  children?: ReactNode;
}

export function Empty({ icon: Picture, title, text, colour, children }: EmptyProps): ReactNode {
  return (
    <Center flex={1} p="xl">
      <Stack align="center" gap="xs" maw={520} ta="center">
        <ThemeIcon variant="light" size={52} radius="xl" color={colour}>
          <Picture size={26} stroke={1.5} />
        </ThemeIcon>
        <Title order={2} size="h4" mt={4}>
          {title}
        </Title>
        {text && <Text c="dimmed">{text}</Text>}
        {children && (
          <Group mt="sm" justify="center">
            {children}
          </Group>
        )}
      </Stack>
    </Center>
  );
}

export function Loading(): ReactNode {
  return (
    <Center flex={1} p="xl" className="appears-late" role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

const DENIED = 'Access denied';

export function AccessDenied({ text }: { text: string }): ReactNode {
  return (
    <Empty
      icon={IconLock}
      colour="gray"
      title={DENIED}
      text={`${text} An administrator can change your role or its rights.`}
    />
  );
}

export function Failure({ error, onRetry, onBack }: { error: unknown; onRetry(): void; onBack?(): void }): ReactNode {
  if (error instanceof FieldstoneError && error.code === 'forbidden')
    return <AccessDenied text={error.message.replace(DENIED + '. ', '')} />;
  return (
    <Empty icon={IconAlertTriangle} colour="red" title="This could not be shown" text={messageOf(error)}>
      <Button variant="default" onClick={onRetry}>
        Try again
      </Button>
      {onBack && (
        <Button variant="default" onClick={onBack}>
          Go back
        </Button>
      )}
    </Empty>
  );
}

/** What stands in for a query that has no data yet. */
export function Pending({ query }: { query: UseQueryResult }): ReactNode {
  return query.error ? <Failure error={query.error} onRetry={() => void query.refetch()} /> : <Loading />;
}

/** A refusal, shown where it happened. `places` also names the place of each detail. */
export function ErrorNote({ error, places = false }: { error: unknown; places?: boolean }): ReactNode {
  if (!error) return null;
  const details = error instanceof FieldstoneError ? error.details : [];
  return (
    <Alert color="red" icon={<IconAlertTriangle size={18} />}>
      {messageOf(error)}
      {details.length > 0 && (
        <List size="sm" mt={4}>
          {details.map(({ field, message }, index) => (
            <List.Item key={index}>{places && field ? `${field}: ${message}` : message}</List.Item>
          ))}
        </List>
      )}
    </Alert>
  );
}
