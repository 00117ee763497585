import { Button, Group, Tabs, Text, ThemeIcon } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import classes from './editor.module.css';
import { focusField, REVEAL } from './focus';

export interface Panel {
  key: string;
  label: string;
  hasProblem: boolean;
  content: ReactNode;
}

/** Sections of which one shows at a time. Pages are tabs with numbers, and Back and Next. */
export function SectionSet({ panels, paged }: { panels: Panel[]; paged: boolean }): ReactNode {
  const [chosen, choose] = useState<string | null>(null);
  const index = Math.max(
    0,
    panels.findIndex(({ key }) => key === chosen),
  );
  const turn = (button: HTMLElement, step: number): void => {
    const set = button.closest<HTMLElement>('[data-set]');
    choose(panels[index + step]?.key ?? null);
    requestAnimationFrame(() => focusField(set, 'first'));
  };
  return (
    <Tabs
      className={classes.section}
      value={panels[index]?.key}
      onChange={choose}
      keepMountedMode="display-none"
      data-set
    >
      <Tabs.List mb="md">
        {panels.map(({ key, label, hasProblem }, number) => (
          <Tabs.Tab
            key={key}
            value={key}
            leftSection={
              paged && (
                <ThemeIcon size={20} radius="xl" fz="xs" variant={number === index ? 'filled' : 'default'} aria-hidden>
                  {number + 1}
                </ThemeIcon>
              )
            }
            rightSection={
              hasProblem && (
                <IconAlertCircle size={15} color="var(--mantine-color-error)" role="img" aria-label="needs attention" />
              )
            }
          >
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {panels.map(({ key, content }) => (
        <Tabs.Panel
          key={key}
          value={key}
          ref={(panel) => {
            const reveal = (): void => choose(key);
            panel?.addEventListener(REVEAL, reveal);
            return () => panel?.removeEventListener(REVEAL, reveal);
          }}
        >
          {content}
        </Tabs.Panel>
      ))}
      {paged && (
        <Group mt="lg" gap="xs">
          {index < panels.length - 1 && (
            <Button variant="light" size="xs" onClick={(event) => turn(event.currentTarget, 1)}>
              Next
            </Button>
          )}
          {index > 0 && (
            <Button variant="default" size="xs" onClick={(event) => turn(event.currentTarget, -1)}>
              Back
            </Button>
          )}
          <Text size="xs" c="dimmed">
            Page {index + 1} of {panels.length}
          </Text>
        </Group>
      )}
    </Tabs>
  );
}
