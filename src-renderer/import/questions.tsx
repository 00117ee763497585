import { Alert, Group, Radio, Select, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { ImportOptions, Question } from '../../src-shared/operations/imports';
import { SystemPicker } from '../map/system-picker';
import { questionKey } from './use-reading';
import type { Wizard } from './wizard';

/** Takes effect on Enter, or when the input is left, since each change reads the file again. */
export function SettingInput({
  value = '',
  onChange,
  ...frame
}: {
  label: string;
  description?: string;
  placeholder?: string;
  value?: string;
  onChange(text: string): void;
}): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const commit = (): void => {
    if (typed !== null && typed.trim() !== value) onChange(typed.trim());
    setTyped(null);
  };
  return (
    <TextInput
      {...frame}
      maw={290}
      value={typed ?? value}
      onChange={(event) => setTyped(event.currentTarget.value)}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit()}
    />
  );
}

export function RangeInput({ wizard: { options, change } }: { wizard: Wizard }): ReactNode {
  return (
    <SettingInput
      label="Cells of the table"
      placeholder="All"
      description="From its header to its last row, such as B9:F19."
      value={options.range}
      onChange={(range) => change({ range: range || undefined, map: undefined })}
    />
  );
}

export function SheetSelect({
  sheets,
  sheet,
  wizard,
}: {
  sheets: string[];
  sheet: string | null;
  wizard: Wizard;
}): ReactNode {
  if (sheets.length < 2) return null;
  const onChange = (name: string | null): void =>
    wizard.change({ sheet: name ?? undefined, range: undefined, map: undefined, match: undefined });
  return (
    <Select
      label="Sheet or layer"
      placeholder="Choose one"
      maw={290}
      data={sheets}
      value={wizard.options.sheet ?? sheet}
      onChange={onChange}
    />
  );
}

function Answer({ question, isOpen, wizard }: { question: Question; isOpen: boolean; wizard: Wizard }): ReactNode {
  const { setting, column = '', choices, message } = question;
  const { options, change } = wizard;
  if (setting === 'range') return <RangeInput wizard={wizard} />;
  if (setting === 'sheet')
    return <SheetSelect sheets={choices.map(({ value }) => value)} sheet={null} wizard={wizard} />;
  if (setting === 'srid')
    return (
      <SystemPicker label="Coordinate system" value={options.srid ?? null} onChange={(srid) => change({ srid })} />
    );
  if (setting === 'encoding')
    return (
      <Select
        label="Which of these reads right?"
        maw={420}
        data={choices}
        value={options.encoding ?? (isOpen ? null : 'windows-1252')}
        onChange={(encoding) => change({ encoding: encoding ?? undefined })}
      />
    );
  if (choices.length === 0) return null;
  const answer = (value: string): void =>
    change({ [setting]: { ...options[setting], [column]: value } } as ImportOptions);
  return (
    <Radio.Group aria-label={message} value={options[setting]?.[column] ?? null} onChange={answer}>
      <Group>
        {choices.map(({ value, label }) => (
          <Radio key={value} value={value} label={label} />
        ))}
      </Group>
    </Radio.Group>
  );
}

/** What the file cannot settle. One that has been answered stays, so that the answer can be changed. */
export function Questions({ asked, open, wizard }: { asked: Question[]; open: Question[]; wizard: Wizard }): ReactNode {
  return asked.map((question) => {
    const isOpen = open.some((each) => questionKey(each) === questionKey(question));
    if (!isOpen && ['sheet', 'range'].includes(question.setting)) return null;
    return (
      <Alert key={questionKey(question)} color={isOpen ? 'yellow' : 'gray'} role="group" aria-label="Question">
        <Stack gap="xs">
          {question.message}
          <Answer question={question} isOpen={isOpen} wizard={wizard} />
        </Stack>
      </Alert>
    );
  });
}
