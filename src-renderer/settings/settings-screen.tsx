import { Button, Input, SegmentedControl, Select, SimpleGrid, Stack, TextInput, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { DATE_FORMATS, type DateFormat, type Settings } from '../../src-shared/settings';
import { showDate } from '../../src-shared/text/typed-date';
import { updateSettings, useAppState } from '../core/app-state';
import { languageName } from '../core/language-name';
import { useRead } from '../core/queries';
import { LogLevelSelect } from '../extensions/log-level-select';
import { datePattern, shownDateFormat } from '../language/core-text';
import { OwnLanguage } from '../language/language-select';
import { speech } from '../language/words';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { ServingSection } from './serving-section';

const SCHEMES: { value: Settings['colourScheme']; label: string }[] = [
  { value: 'auto', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

function formatName(format: DateFormat): string {
  const example = showDate('1984-03-27', shownDateFormat(format));
  return format === 'locale' ? `As each user's language (${example})` : `${datePattern(format)}  (${example})`;
}

function NameSetting({
  name,
  label,
  description,
}: {
  name: 'workspaceName';
  label: string;
  description: string;
}): ReactNode {
  const stored = useAppState().settings[name];
  return (
    <TextInput
      label={label}
      description={description}
      defaultValue={stored}
      maxLength={100}
      onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
      onBlur={({ currentTarget }) => {
        currentTarget.value = currentTarget.value.trim() || stored;
        if (currentTarget.value !== stored) updateSettings({ [name]: currentTarget.value });
      }}
    />
  );
}

export function SettingsScreen(): ReactNode {
  const { settings, folder, version, user } = useAppState();
  const isAdmin = user.role === 'admin';
  const profiles = useRead('profiles.list', {}).data ?? [];
  const offered = profiles.flatMap((profile) => profile.languages);
  const names = Object.fromEntries(profiles.flatMap(({ languageNames = {} }) => Object.entries(languageNames)));
  const languages = [...new Set(['en', settings.language, ...offered])];
  const own = offered.find((tag) => tag.split('-')[0] === speech.language);
  return (
    <>
      <ScreenHeader title="Settings" about={`Fieldstone ${version}. Changes apply at once.`} />
      <ScreenBody>
        <SimpleGrid cols={{ base: 1, md: 2 }} spacing={48} maw={1008}>
          <Stack>
            <Title order={2} size="h4">
              Display
            </Title>
            <OwnLanguage />
            <Select
              label="Language of the forms"
              disabled={!isAdmin && folder === null}
              description="Labels come in this language where the profile has it: for everyone here, and in documents and exports."
              data={languages.map((value) => ({ value, label: languageName(value, names) }))}
              value={settings.language}
              onChange={(language) => language && updateSettings({ language })}
            />
            {own && !settings.language.startsWith(speech.language) && (isAdmin || folder !== null) && (
              <Button variant="light" size="xs" mr="auto" onClick={() => updateSettings({ language: own })}>
                Show the forms in my language too
              </Button>
            )}
            <Select
              label="Date format"
              disabled={!isAdmin && folder === null}
              description="Dates are typed and shown this way."
              data={DATE_FORMATS.map((value) => ({ value, label: formatName(value) }))}
              value={settings.dateFormat}
              onChange={(dateFormat) => dateFormat && updateSettings({ dateFormat })}
            />
            <Input.Wrapper label="Appearance" labelElement="div">
              <SegmentedControl
                fullWidth
                aria-label="Appearance"
                data={SCHEMES}
                value={settings.colourScheme}
                onChange={(colourScheme) => updateSettings({ colourScheme })}
              />
            </Input.Wrapper>
            {isAdmin && (
              <>
                <Title order={2} size="h4" mt="sm">
                  This workspace
                </Title>
                <NameSetting
                  name="workspaceName"
                  label="Workspace name"
                  description={folder === null ? '' : `Stored in ${folder}`}
                />
                <LogLevelSelect label="Log level" description="What the log on the Extensions screen keeps." />
              </>
            )}
          </Stack>
          {isAdmin && <ServingSection />}
        </SimpleGrid>
      </ScreenBody>
    </>
  );
}
