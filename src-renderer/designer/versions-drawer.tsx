import { Button, Drawer, Group, List, NativeSelect, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMoment } from '../core/app-state';
import { useAct, useRead } from '../core/queries';
import { Pending } from '../parts/states';
import { toast } from '../parts/toast';
import { useReturnFocus } from '../parts/use-return-focus';
import { useDesign } from './design-session';

const LINES_SHOWN = 300;

export function VersionsDrawer({ onClose }: { onClose(): void }): ReactNode {
  useReturnFocus();
  const { session, published } = useDesign();
  const profile = published.key;
  const moment = useMoment();
  const versions = useRead('design.versions', { profile });
  const latest = versions.data?.length ?? 0;
  const [chosen, setChosen] = useState<{ from?: number; to?: number }>({});
  const { from = Math.max(1, latest - 1), to = latest } = chosen;
  const lines = useRead('design.compare', { profile, from, to }, { enabled: latest > 0 }).data;
  const restore = useAct('design.earlier', {
    onDone(earlier) {
      session.edit(() => earlier);
      toast({ level: 'info', message: `Version ${from} is now the draft. Publish it to make it current.` });
      onClose();
    },
  });
  const data = versions.data?.toReversed().map(({ number, author, at }) => ({
    value: String(number),
    label: `${number}: ${moment(at)}, by ${author}${number === latest ? ' (current)' : ''}`,
  }));
  return (
    <Drawer opened title="Versions" size={560} onClose={onClose}>
      {!data && <Pending query={versions} />}
      {data && (
        <Stack gap="sm">
          <Group align="flex-end" gap="xs">
            <NativeSelect
              flex={1}
              label="From version"
              data={data}
              value={from}
              onChange={(event) => setChosen({ to, from: Number(event.currentTarget.value) })}
            />
            <Button
              variant="default"
              disabled={from === latest}
              loading={restore.isPending}
              onClick={() => restore.mutate({ profile, number: from })}
            >
              Restore it
            </Button>
          </Group>
          <NativeSelect
            label="To version"
            data={data}
            value={to}
            onChange={(event) => setChosen({ from, to: Number(event.currentTarget.value) })}
          />
          {lines?.length === 0 && <Text c="dimmed">They do not differ.</Text>}
          <List size="sm" spacing={4}>
            {lines?.slice(0, LINES_SHOWN).map((line, index) => (
              <List.Item key={index}>{line}</List.Item>
            ))}
            {lines && lines.length > LINES_SHOWN && (
              <List.Item>and {(lines.length - LINES_SHOWN).toLocaleString()} more</List.Item>
            )}
          </List>
        </Stack>
      )}
    </Drawer>
  );
}
