import { Checkbox, MultiSelect, NativeSelect, NumberInput, TagsInput, Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { textIn, withText } from '../../../src-shared/design/edits';
import { settingName } from '../../../src-shared/design/setting-names';
import { type Label, labelIn } from '../../../src-shared/profile/label';
import { humanise, term } from '../../../src-shared/text/wording';
import { SystemPicker } from '../../map/system-picker';
import { useDesign } from '../design-session';
import type { Choice, Surroundings } from './choices';
import { ExpressionInput } from './expression-input';
import { refersTo, type Schema } from './schema';

/** These are on unless the profile says false. */
const ON_BY_DEFAULT = new Set(['searchable', 'create', 'showOnTarget', 'listed']);

export interface SettingProps {
  schema: Schema;
  /** Its name, after those of the settings around it: `preload.from`. */
  path: string;
  value: unknown;
  required?: boolean;
  error?: string;
  surroundings: Surroundings;
  /** Undefined takes the setting away. */
  onChange(value: unknown): void;
}

export const nameOf = (path: string): string => settingName(path.split('.').at(-1) ?? '');

/** A value that is no longer on offer must still show. */
export function including(choices: Choice[], values: string[]): Choice[] {
  return [
    ...choices,
    ...values
      .filter((value) => value !== '' && !choices.some((choice) => choice.value === value))
      .map((value) => ({ value, label: value })),
  ];
}

function LabelSetting({ path, value, required, error, onChange }: SettingProps): ReactNode {
  const { language, languages } = useDesign();
  const label = value as Label | undefined;
  return (
    <Textarea
      size="xs"
      autosize
      dir="auto"
      label={nameOf(path)}
      error={error}
      placeholder={labelIn(label, language)}
      value={textIn(label, language, languages)}
      onChange={(event) =>
        onChange(withText(label, language, event.currentTarget.value, languages) ?? (required ? '' : undefined))
      }
    />
  );
}

/** The control for a setting that has no settings inside it. */
export function SimpleSetting(props: SettingProps): ReactNode {
  const { schema, path, value, required, error, surroundings, onChange } = props;
  const frame = { label: nameOf(path), error };
  const sized = { ...frame, size: 'xs' };
  const text = typeof value === 'string' ? value : '';
  const choices =
    surroundings.choices(path) ?? schema.enum?.map((each) => ({ value: each, label: term(humanise(each)) }));

  if (refersTo(schema, 'label')) return <LabelSetting {...props} />;
  if (refersTo(schema, 'expression') || path === 'title') {
    return (
      <ExpressionInput
        frame={frame}
        value={text}
        names={surroundings.names}
        pattern={path === 'title'}
        onChange={(source) => onChange(source || undefined)}
      />
    );
  }
  if (path === 'srid')
    return <SystemPicker {...sized} value={typeof value === 'number' ? value : null} onChange={onChange} />;
  if (schema.type === 'array') {
    const values = Array.isArray(value) ? value.map(String) : [];
    const list = {
      ...sized,
      value: values,
      onChange: (next: string[]) => onChange(next.length > 0 || required ? next : undefined),
    };
    return choices ? <MultiSelect {...list} data={including(choices, values)} searchable /> : <TagsInput {...list} />;
  }
  if (choices) {
    const blank = { value: '', label: required ? 'Choose…' : schema.enum ? 'The default' : 'None' };
    return (
      <NativeSelect
        {...sized}
        data={[blank, ...including(choices, [text])]}
        value={text}
        onChange={(event) => onChange(event.currentTarget.value || undefined)}
      />
    );
  }
  if (schema.type === 'boolean') {
    const usual = ON_BY_DEFAULT.has(path.split('.').at(-1) ?? '');
    return (
      <Checkbox
        {...sized}
        checked={typeof value === 'boolean' ? value : usual}
        onChange={({ currentTarget: { checked } }) => onChange(checked === usual ? undefined : checked)}
      />
    );
  }
  if (schema.type === 'number' || schema.type === 'integer') {
    return (
      <NumberInput
        {...sized}
        hideControls
        allowDecimal={schema.type === 'number'}
        value={typeof value === 'number' ? value : ''}
        onValueChange={({ floatValue }, { source }) => source === 'event' && onChange(floatValue)}
      />
    );
  }
  // For a separator, nothing at all is a choice too.
  const isSeparator = /(?:separator|after)$/.test(path);
  if (!isSeparator)
    return (
      <TextInput
        {...sized}
        description={schema.description}
        value={text}
        onChange={(event) => onChange(event.currentTarget.value || undefined)}
      />
    );
  const marks = [
    { value: 'default', label: path === 'separator' ? '/ (the default)' : 'The separator' },
    ...including(
      ['/', '-', '_', '.'].map((mark) => ({ value: mark, label: mark })),
      [text],
    ),
    { value: '', label: 'Nothing' },
  ];
  return (
    <NativeSelect
      {...sized}
      data={marks}
      value={value === undefined ? 'default' : text}
      onChange={({ currentTarget }) => onChange(currentTarget.value === 'default' ? undefined : currentTarget.value)}
    />
  );
}
