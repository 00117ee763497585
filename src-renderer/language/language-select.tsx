import { NativeSelect, Select } from '@mantine/core';
import { IconLanguage } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { type LanguageChoice, LANGUAGES, OWN_NAMES } from '../../src-shared/language/languages';
import { localeOf, pick } from './choice';
import { chooseOwnLanguage, showIn } from './keep-language';
import { speech } from './words';

/** For the screens before a sign-in. Its icon and its names can be found without reading the present language. */
export function DoorLanguage(): ReactNode {
  return (
    <NativeSelect
      aria-label="Language"
      size="xs"
      leftSection={<IconLanguage size={16} />}
      defaultValue={speech.language}
      onChange={({ currentTarget }) => {
        const choice = LANGUAGES.find((each) => each === currentTarget.value) ?? 'en';
        pick(choice);
        showIn(choice);
      }}
    >
      {LANGUAGES.map((language) => (
        <option key={language} value={language} lang={language}>
          {OWN_NAMES[language]}
        </option>
      ))}
    </NativeSelect>
  );
}

export function OwnLanguage(): ReactNode {
  const [chosen, setChosen] = useState(speech.choice);
  const name = OWN_NAMES[localeOf('system').language];
  return (
    <Select<LanguageChoice>
      label="Your language"
      description="For menus, messages and numbers. The French and Spanish are model-made translations."
      leftSection={<IconLanguage size={16} />}
      data={[
        { value: 'system', label: `As the system (${name})` },
        ...LANGUAGES.map((value) => ({ value, label: OWN_NAMES[value] })),
      ]}
      value={chosen}
      onChange={(choice) => {
        if (!choice) return;
        setChosen(choice);
        chooseOwnLanguage(choice);
      }}
    />
  );
}
