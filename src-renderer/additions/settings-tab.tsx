import { Button, Stack, Text, Title } from '@mantine/core';
import { IconAdjustments } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Addition } from '../../src-shared/operations/additions';
import { quoted } from '../../src-shared/text/wording';
import { useAct, useRead } from '../core/queries';
import { ScreenBody } from '../parts/screen';
import { Empty, ErrorNote, Pending } from '../parts/states';
import { toast } from '../parts/toast';
import classes from './additions.module.css';
import { AnswerFields } from './answer-fields';
import { AnswerForm } from './answer-form';
import { idOf } from './use-additions';
import { useAnswers } from './use-answers';

function Section({ section }: { section: Addition }): ReactNode {
  const { address, label, description, place } = section;
  const answers = useAnswers(section);
  const save = useAct('additions.saveSettings', {
    inline: true,
    onDone: () => toast({ level: 'success', message: `Saved ${quoted(label)}.` }),
  });
  return (
    <AnswerForm
      label={label}
      answers={answers}
      isBusy={save.isPending}
      onSend={(inputs) => save.mutate({ address, inputs })}
    >
      <div>
        <Title order={2} size="h4">
          {label}
        </Title>
        <Text size="xs" c="dimmed">
          {place}, from {address.file}
        </Text>
      </div>
      {description && <Text>{description}</Text>}
      <AnswerFields answers={answers} />
      <ErrorNote error={save.error} />
      <Button type="submit" className={classes.button} loading={save.isPending}>
        Save
      </Button>
    </AnswerForm>
  );
}

export function SettingsTab(): ReactNode {
  const additions = useRead('extensions.additions', {});
  const sections = additions.data?.filter(({ kind }) => kind === 'settings');
  if (!sections) return <Pending query={additions} />;
  if (sections.length === 0)
    return (
      <Empty
        icon={IconAdjustments}
        title="No extension has settings"
        text="A module that calls addSettings gets a section here."
      />
    );
  return (
    <ScreenBody>
      <Stack gap="xl">
        {sections.map((section) => (
          <Section key={idOf(section)} section={section} />
        ))}
      </Stack>
    </ScreenBody>
  );
}
